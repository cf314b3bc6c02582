import { limitsCurrent } from "../../grid/rules.ts";
import { positionOf } from "../../grid/topology.ts";
import type { BranchState } from "../state/add-branches.ts";
import type { GridState } from "../state/add-state.ts";
import type { Solved } from "./solved.ts";

/** By end: what a branch's rating is multiplied by, which is the voltage if it limits the current. */
export function readRatingFactors(
  { topology, voltages }: GridState,
  { branch, ends }: BranchState,
  result: Solved,
): number[] {
  return ends.map(({ bus }) =>
    limitsCurrent(topology, branch) ? result.value(voltages.magnitudes[positionOf(topology, bus)]) : 1,
  );
}

/** What a branch's rating limits, in per unit, at the end where that is more. */
export function readRatedFlow(state: GridState, branch: BranchState, result: Solved): number {
  const factors = readRatingFactors(state, branch, result);
  return Math.max(
    ...branch.ends.map(
      ({ active, reactive }, side) =>
        Math.hypot(result.value(active), result.value(reactive)) / factors[side],
    ),
  );
}
