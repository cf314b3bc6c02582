import { add, cos, family, type Model, mul, square, sub } from "@nadir/model";
import { branchAdmittances } from "../../grid/branch-admittances.ts";
import { positionOf } from "../../grid/topology.ts";
import type { PolarVoltages } from "../forms/ac-polar.ts";
import type { StateContext } from "../forms/network-form.ts";
import type { addBranches, BranchEnd } from "./add-branches.ts";

/**
 * Gives the flows as expressions of the voltages, and adds no variable, row or limit: a fifth of the unknowns of
 * `addBranches`. Each flow is a·V² + |mutual|·V·V′·cos(θ − θ′ − φ). It has no start, bound or dual of its own.
 */
export function substituteBranches(
  _model: Model,
  { topology }: StateContext,
  { magnitudes, angles }: PolarVoltages,
): ReturnType<typeof addBranches> {
  const count = 4 * topology.branches.length;
  const [nearOf, farOf] = [0, 1].map(() => new Int32Array(count));
  const [bySquared, byProduct, phase] = [0, 1, 2].map(() => new Float64Array(count));
  for (const [index, branch] of topology.branches.entries()) {
    const admittances = branchAdmittances(branch);
    const buses = [positionOf(topology, branch.from), positionOf(topology, branch.to)];
    for (const [side, { self, mutual }] of [admittances.from, admittances.to].entries()) {
      const flow = 4 * index + 2 * side;
      nearOf.fill(buses[side], flow, flow + 2);
      farOf.fill(buses[1 - side], flow, flow + 2);
      byProduct.fill(Math.hypot(mutual.conductance, mutual.susceptance), flow, flow + 2);
      bySquared[flow] = self.conductance;
      bySquared[flow + 1] = -self.susceptance;
      phase[flow] = Math.atan2(mutual.susceptance, mutual.conductance);
      phase[flow + 1] = Math.atan2(mutual.conductance, -mutual.susceptance);
    }
  }
  const flows = family(
    {
      near: { of: magnitudes, at: nearOf },
      far: { of: magnitudes, at: farOf },
      nearAngle: { of: angles, at: nearOf },
      farAngle: { of: angles, at: farOf },
      bySquared,
      byProduct,
      phase,
    },
    (end) =>
      add(
        mul(end.bySquared, square(end.near)),
        mul(
          end.byProduct,
          mul(mul(end.near, end.far), cos(sub(sub(end.nearAngle, end.farAngle), end.phase))),
        ),
      ),
  );
  const endAt = (flow: number, bus: number) =>
    ({ bus, active: flows[flow], reactive: flows[flow + 1], ratingRow: undefined }) as BranchEnd;
  return {
    branches: topology.branches.map((branch, index) => ({
      branch,
      ends: [endAt(4 * index, branch.from), endAt(4 * index + 2, branch.to)],
    })),
    busPairs: [],
  };
}
