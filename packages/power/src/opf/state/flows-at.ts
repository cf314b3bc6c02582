import { branchAdmittances } from "../../grid/branch-admittances.ts";
import { positionOf, type Topology } from "../../grid/topology.ts";

/** The power into each branch at its from and to ends, in per unit, at voltages that are given by bus. */
export function flowsAt(
  topology: Topology,
  magnitudes: ArrayLike<number>,
  angles: ArrayLike<number>,
): { active: number; reactive: number }[][] {
  return topology.branches.map((branch) => {
    const admittances = branchAdmittances(branch);
    const buses = [positionOf(topology, branch.from), positionOf(topology, branch.to)];
    return [admittances.from, admittances.to].map(({ self, mutual }, side) => {
      const [near, far] = [buses[side], buses[1 - side]];
      const [squared, product] = [magnitudes[near] ** 2, magnitudes[near] * magnitudes[far]];
      const real = product * Math.cos(angles[near] - angles[far]);
      const imaginary = product * Math.sin(angles[near] - angles[far]);
      return {
        active: self.conductance * squared + mutual.conductance * real + mutual.susceptance * imaginary,
        reactive: mutual.conductance * imaginary - self.susceptance * squared - mutual.susceptance * real,
      };
    });
  });
}
