import type { Refinement } from "@nadir/stability";
import { type Run, solutionOf } from "../experiment/runs.ts";

/** The lowest frequency in Hz over the outages that the floor covers, or why there is none. */
export interface SimulatedOptimum {
  readonly lowestFrequency?: number | undefined;
  readonly fault?: string | undefined;
}

/** The dispatch that refining finds for a floor, with none of the study's networks. */
export interface RefinedFloor extends Pick<Refinement, "verdict" | "simulations">, SimulatedOptimum {
  readonly minFrequency: number;
  /** Absent unless the dispatch holds in simulation. */
  readonly objective?: number | undefined;
  readonly warnings: readonly string[];
}

export interface Worth {
  /** One place for each run. */
  readonly simulated: readonly (SimulatedOptimum | undefined)[];
  readonly refined: readonly RefinedFloor[];
}

export interface Assessment {
  /** Absent if the case cannot be simulated. A warning then says why. */
  readonly worth?: Worth;
  readonly warnings: readonly string[];
}

/** How much dearer a run's optimum is than the refined dispatch of its floor, in percent of that. */
export function percentOverRefined(run: Run, { refined }: Worth): number | undefined {
  const cost = solutionOf(run)?.objective;
  const reference = refined.find(({ minFrequency }) => minFrequency === run.minFrequency)?.objective;
  return cost === undefined || !reference ? undefined : (100 * (cost - reference)) / Math.abs(reference);
}
