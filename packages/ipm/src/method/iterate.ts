import { AdaptiveBarrier } from "../barrier/adaptive-barrier.ts";
import { MonotoneBarrier } from "../barrier/monotone-barrier.ts";
import { ExactCurvature } from "../curvature/exact-curvature.ts";
import { LimitedMemoryCurvature } from "../curvature/limited-memory-curvature.ts";
import type { LineSearch } from "../line-search/line-search.ts";
import type { Settings } from "../options.ts";
import type { State } from "./state.ts";

/** Why the method cannot go on by itself. */
export type Obstacle = "no-direction" | "no-acceptable-step" | "tiny-step";

/** What tells the regular phase and restoration apart. Returning an outcome ends the phase. */
export interface Phase<Outcome> {
  readonly state: State;
  readonly lineSearch: LineSearch;
  /** The barrier parameter need not fall below this. */
  readonly smallestBarrier: number;
  /** Logs the current point and tests for termination. */
  review(): Promise<Outcome | undefined>;
  /** Leaves a point to go on from in `state.trial`, or gives up. */
  recover(obstacle: Obstacle): Promise<Outcome | undefined>;
}

/** Algorithm A of Wächter and Biegler (2006). */
export async function iterate<Outcome>(phase: Phase<Outcome>, settings: Settings): Promise<Outcome> {
  const { state, lineSearch } = phase;
  const curvature =
    settings.hessian === "exact"
      ? new ExactCurvature(state)
      : new LimitedMemoryCurvature(state, settings.hessianMemory);
  const barrier =
    settings.barrierStrategy === "monotone" ? new MonotoneBarrier(phase) : new AdaptiveBarrier(phase);

  async function advance(): Promise<Obstacle | undefined> {
    if (!barrier.update()) return "tiny-step";
    if (!barrier.computeStep(await curvature.evaluate())) {
      return (await lineSearch.retreat()) ? undefined : "no-direction";
    }
    return (await lineSearch.search()) ? undefined : "no-acceptable-step";
  }

  for (;;) {
    const outcome = await phase.review();
    if (outcome !== undefined) return outcome;
    const obstacle = await advance();
    const failure = obstacle && (await phase.recover(obstacle));
    if (failure !== undefined) return failure;
    state.accept();
  }
}
