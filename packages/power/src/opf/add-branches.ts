import { add, type Constraint, dot, type Model, square } from "@nadir/model";
import { branchAdmittances, type EndAdmittances } from "../grid/branch-admittances.ts";
import type { Branch, Range } from "../grid/grid.ts";
import { describeBranch } from "../grid/identify.ts";
import { positionOf } from "../grid/topology.ts";
import type { PowerVariables, StateSettings, VoltageProduct, Voltages } from "./network-form.ts";

/** The power that flows from a bus into a branch. */
export interface BranchEnd extends PowerVariables {
  readonly bus: number;
  /** p² + q² ≤ rating², unless the branch has no rating. */
  readonly ratingRow: Constraint | undefined;
}

export interface BranchState {
  readonly branch: Branch;
  readonly ends: readonly [from: BranchEnd, to: BranchEnd];
}

/** Parallel branches share one of these. */
export interface BusPair extends VoltageProduct {
  readonly from: number;
  readonly to: number;
  readonly angleLimits: Range;
  readonly angleRow: Constraint;
}

/** 60°, for branches whose file gives no limit. */
const DEFAULT_ANGLE_LIMITS: Range = { min: -1.0472, max: 1.0472 };

/** Adds the flows at both ends of each branch, their equations and their limits. */
export function addBranches(
  model: Model,
  settings: StateSettings,
  voltages: Voltages,
): { branches: BranchState[]; busPairs: BusPair[] } {
  const { topology, suffix, condition } = settings;
  const { busPairs, pairOfBranch } = coupleBuses(settings, voltages);

  const addEnd = (
    branch: Branch,
    bus: number,
    { self, mutual }: EndAdmittances,
    pair: BusPair,
  ): BranchEnd => {
    const name = (what: string) => () => `${what} of ${describeBranch(branch)} at bus ${bus}${suffix}`;
    const rating = branch.ratings[condition] / topology.baseMva;
    const active = model.variable({ name: name("P"), lower: -rating, upper: rating, start: 0 });
    const reactive = model.variable({ name: name("Q"), lower: -rating, upper: rating, start: 0 });
    // S = conj(self)·|V|² + conj(mutual)·W, and the to end sees the conjugate of W.
    const sign = bus === pair.from ? 1 : -1;
    const squared = voltages.squaredMagnitudes[positionOf(topology, bus)];
    const activeLaw = dot(
      [1, -self.conductance, -mutual.conductance, -sign * mutual.susceptance],
      [active, squared, pair.real, pair.imaginary],
    );
    const reactiveLaw = dot(
      [1, self.susceptance, mutual.susceptance, -sign * mutual.conductance],
      [reactive, squared, pair.real, pair.imaginary],
    );
    model.constrain(activeLaw, { equals: 0, name: name("P flow") });
    model.constrain(reactiveLaw, { equals: 0, name: name("Q flow") });
    const ratingRow = Number.isFinite(rating)
      ? model.constrain(add(square(active), square(reactive)), { upper: rating ** 2, name: name("rating") })
      : undefined;
    return { bus, active, reactive, ratingRow };
  };

  const branches = topology.branches.map((branch, index): BranchState => {
    const { from, to } = branchAdmittances(branch);
    const pair = busPairs[pairOfBranch[index]];
    return { branch, ends: [addEnd(branch, branch.from, from, pair), addEnd(branch, branch.to, to, pair)] };
  });
  return { branches, busPairs };
}

/** One pair for each distinct (from, to), under the tightest angle limits of its branches. */
function coupleBuses(
  { topology }: StateSettings,
  voltages: Voltages,
): { busPairs: BusPair[]; pairOfBranch: number[] } {
  const pairs: { from: number; to: number; min: number; max: number }[] = [];
  const indexByKey = new Map<number, number>();
  const pairOfBranch = topology.branches.map(
    ({ from, to, angleLimits: { min, max } = DEFAULT_ANGLE_LIMITS }) => {
      const key = positionOf(topology, from) * topology.buses.length + positionOf(topology, to);
      const index = indexByKey.get(key) ?? pairs.push({ from, to, min, max }) - 1;
      indexByKey.set(key, index);
      pairs[index].min = Math.max(pairs[index].min, min);
      pairs[index].max = Math.min(pairs[index].max, max);
      return index;
    },
  );
  const busPairs = pairs.map(({ from, to, min, max }) => {
    const angleLimits = { min, max };
    const { real, imaginary, angleRow } = voltages.couple(
      positionOf(topology, from),
      positionOf(topology, to),
      angleLimits,
    );
    return { from, to, angleLimits, real, imaginary, angleRow };
  });
  return { busPairs, pairOfBranch };
}
