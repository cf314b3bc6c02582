import type { Solved } from "../opf/read-dispatch.ts";
import type { ContingencyState } from "./add-contingency.ts";
import { TOLERANCE } from "./find-violations.ts";
import { flowOutages, type OutageFlow } from "./flow-outages.ts";
import type { GrowingScopf } from "./solve-in-rounds.ts";

/**
 * The states in which a control takes a unit past its limits, each with the power flow in which it saturates instead.
 * Saturation pins the dispatch near where it is, so it is fixed only after a solve has moved the dispatch freely.
 */
export function findOverdrawn(
  { states, settings, outageOf }: GrowingScopf,
  result: Solved,
): { state: ContingencyState; flow: OutageFlow }[] {
  const overdrawn = states.filter(({ controls }) =>
    controls
      .flatMap(({ outputs }) => outputs)
      .some(({ variable, min, max }) => {
        const value = result.value(variable);
        return Math.max(min - value, value - max) > TOLERANCE;
      }),
  );
  if (overdrawn.length === 0) return [];
  const flowOf = flowOutages(settings, result);
  return overdrawn.flatMap((state) => {
    const flow = flowOf(outageOf(state.contingency));
    return flow ? [{ state, flow }] : [];
  });
}
