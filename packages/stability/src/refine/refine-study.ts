import { isSolved } from "@nadir/model";
import type { Network } from "@nadir/nn";
import type { Grid } from "@nadir/power";
import { chooseFloor } from "../floor/choose-floor.ts";
import type { Study } from "../study/build-study.ts";
import type { Outcome } from "../study/solve-study.ts";
import { isHopeless, type Verification } from "../verify/verify-dispatch.ts";
import { BAND, binds, lowest } from "./descend.ts";
import { search } from "./search.ts";
import { type RefineOptions, type RefiningRound, type Trial, Trials } from "./trials.ts";

/** Plain data. */
export interface Refinement {
  /**
   * The dispatch holds at the floor ("binding"), holds with no help from it ("slack"), or holds but may be dearer than need be
   * ("cautious"). Otherwise the floor is "unreachable", a solve or the simulations failed ("failed"), or refining was "stopped".
   */
  readonly verdict: "binding" | "slack" | "cautious" | "unreachable" | "failed" | "stopped";
  /** How the refined network came about, if there is one. */
  readonly surrogate: "corrected" | "replaced" | "made" | undefined;
  readonly rounds: readonly RefiningRound[];
  readonly simulations: number;
  readonly seconds: { readonly total: number; readonly simulation: number };
}

/** The round that refining chose, and how it got there. */
export interface RefinedStudy {
  readonly study: Study;
  /** Undefined unless the study is solved. */
  readonly simulated: Verification | undefined;
  /** The refined surrogate, for all contingencies in one. There is none if refining ended before it gave a dispatch. */
  readonly network: Network | undefined;
  /** That of the chosen round's solve, with the status of the whole. */
  readonly outcome: Outcome;
  /** That of the round with no floor, unless refining was stopped before it. */
  readonly withoutFloor: Outcome | undefined;
  readonly refinement: Refinement;
}

/** The cheapest dispatch that can be found whose simulated frequency stays above the floor, with a surrogate that gives it. */
export async function refineStudy(grid: Grid, options: RefineOptions): Promise<RefinedStudy> {
  const started = performance.now();
  const { probeAll = false } = options;
  const minFrequency = chooseFloor(grid, options.minFrequency);
  const surrogates = [options.surrogate ?? []].flat();
  const trials = new Trials(grid, options);
  let stop: Trials["reasonToStop"];
  try {
    await search(trials, { grid, surrogates, minFrequency, probeAll });
  } catch (error) {
    stop = trials.reasonToStop;
    if (!stop || trials.all.length === 0) throw error;
  }
  const chosen = choose(trials.all, minFrequency);
  const verdict = stop ? "stopped" : judge(chosen, trials.all, minFrequency);
  const { study, outcome, simulated, refined } = chosen;
  return {
    study,
    outcome: {
      ...outcome,
      ...(stop ? { status: stop, message: "Refining was cut short." } : statusOf(verdict, chosen)),
    },
    simulated,
    network: refined?.network,
    withoutFloor: trials.all.find((trial) => !trial.outcome.predicted)?.outcome,
    refinement: {
      verdict,
      surrogate:
        refined && (surrogates.length === 0 ? "made" : refined.isCorrection ? "corrected" : "replaced"),
      rounds: trials.rounds,
      simulations: trials.simulations,
      seconds: { total: (performance.now() - started) / 1000, simulation: trials.simulationSeconds },
    },
  };
}

/** The cheapest that holds, by preference with a refined network; else the one that came nearest; else the last. */
function choose(trials: readonly Trial[], minFrequency: number): Trial {
  const holding = trials.filter((trial) => lowest(trial) >= minFrequency && !trial.isShort);
  const refined = holding.filter(({ refined }) => refined);
  const pool = refined.length > 0 ? refined : holding;
  if (pool.length > 0)
    return pool.reduce((best, next) => (next.outcome.objective < best.outcome.objective ? next : best));
  const simulated = trials.filter(({ simulated, runs }) => simulated && runs.every(Boolean));
  if (simulated.length === 0) return trials[trials.length - 1];
  return simulated.reduce((best, next) => (lowest(next) > lowest(best) ? next : best));
}

function judge(chosen: Trial, trials: readonly Trial[], minFrequency: number): Refinement["verdict"] {
  const excess = lowest(chosen) - minFrequency;
  if (excess < 0)
    return Number.isFinite(excess) && trials.some(({ isShort }) => isShort) ? "unreachable" : "failed";
  const isFree = trials.some((trial) => !trial.outcome.predicted && lowest(trial) >= minFrequency);
  if (isFree && !binds(chosen)) return "slack";
  return excess <= 10 * BAND ? "binding" : "cautious";
}

function statusOf(
  verdict: Refinement["verdict"],
  { outcome, simulated }: Trial,
): Pick<Outcome, "status" | "message"> | undefined {
  if (!isSolved(outcome)) return undefined;
  if (verdict === "unreachable")
    return {
      status: "infeasible",
      message: "No dispatch was found that meets the frequency floor. This one came nearest.",
    };
  if (verdict === "failed") {
    const message = simulated?.runs.some(isHopeless)
      ? "No unit that is left has a governor, so the frequency reaches no nadir, and no floor holds."
      : "Refining found no dispatch that holds in simulation.";
    return { status: "failed", message };
  }
  if (verdict === "cautious")
    return { status: "acceptable", message: "The dispatch holds, but a cheaper one may hold too." };
  return undefined;
}
