import { isSolved, type Result, type SolveOptions } from "@nadir/model";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import { CONCESSIONS, type SoftBase } from "../model/soft-base.ts";
import type { Rounds } from "./rounds.ts";

/** A solve that has something to fall back on is given up after this many iterations. */
const PATIENCE: SolveOptions = { maxIterations: 300, restarts: 0 };
/** A best effort has an answer from each round, and gives up the next one sooner. */
const SHORT_PATIENCE: SolveOptions = { maxIterations: 150, restarts: 0 };
/**
 * Enough to show which outages, limits and modes matter. The rows still hold as closely as ever. Modes that are fixed far
 * from the optimum make it dearer, but a best effort's rounds are too long for the tighter one.
 */
const ROUGH_TOLERANCES = { strict: 1e-3, bestEffort: 1e-2 };
/** In $/h per per-unit. The solver scales the objective until its steepest slope is 100, and this is about the steepest cost. */
const LEAST_SLOPE = 1e5;
/** The first barrier parameter of a round: the more the model has changed, the farther from its bounds it must start. */
const BARRIERS = { rough: 0.1, exact: 1e-3, cold: 0.1 };

function roughly({ settings }: GrowingScopf, { options }: Rounds): SolveOptions {
  const objectiveScale = 100 / Math.max(LEAST_SLOPE, settings.slackPrice);
  const tolerance = Math.max(
    ROUGH_TOLERANCES[settings.softBase ? "bestEffort" : "strict"],
    options.tolerance ?? 0,
  );
  return {
    tolerance,
    acceptableTolerance: tolerance,
    dualTolerance: (100 * tolerance) / objectiveScale,
    complementarityTolerance: tolerance / objectiveScale,
  };
}

/** Solves the model as it stands, with the states of an earlier solve if they still have a solution. */
export async function solveFirst(scopf: GrowingScopf, rounds: Rounds): Promise<Result> {
  const { softBase, saturates } = scopf.settings;
  scopf.discountOverdrafts(false);
  // Saturated controls would tie the dispatch to the earlier one.
  if (saturates) scopf.keepOnly(scopf.screened.filter(({ isSaturated }) => !isSaturated));
  if (!softBase) return rounds.solve();
  if (scopf.states.length > 0) {
    const result = await rounds.solve(PATIENCE);
    if (isSolved(result) || rounds.isCutShort) return result;
    scopf.keepOnly([]);
  }
  return solveBase(softBase, rounds);
}

/** Solves from the duals of the round before. Where no answer exists yet, an exact round that fails so is tried again from the point alone. */
export async function solveNext(
  scopf: GrowingScopf,
  before: Result,
  isRough: boolean,
  rounds: Rounds,
): Promise<Result> {
  const { softBase } = scopf.settings;
  const warm = await rounds.solve({
    ...(softBase ? SHORT_PATIENCE : PATIENCE),
    ...(isRough && roughly(scopf, rounds)),
    warmStart: scopf.warmStartFrom(before),
    initialBarrier: isRough ? BARRIERS.rough : BARRIERS.exact,
  });
  if (isRough || softBase || isSolved(warm) || rounds.isCutShort) return warm;
  return rounds.solve({ warmStart: undefined, initialBarrier: BARRIERS.cold });
}

/** Concedes step by step until there is a state before any outage. */
async function solveBase(softBase: SoftBase, rounds: Rounds): Promise<Result> {
  for (let step = CONCESSIONS.indexOf(softBase.sufficient ?? "nothing"); ; step++) {
    const isLast = step === CONCESSIONS.length - 1;
    softBase.concede(CONCESSIONS[step]);
    const result = await rounds.solve({
      ...(rounds.last && { warmStart: undefined }),
      ...(!isLast && PATIENCE),
    });
    if (isSolved(result)) {
      softBase.sufficient ??= CONCESSIONS[step];
      softBase.keepWhatHolds(result);
    }
    if (isSolved(result) || isLast || rounds.isCutShort) return result;
  }
}
