import { InputError } from "@nadir/files";
import { isSolved } from "@nadir/model";
import type { Grid, ScopfSolveOptions } from "@nadir/power";
import { chooseFloor } from "./floor/choose-floor.ts";
import { type RefinedStudy, refineStudy } from "./refine/refine-study.ts";
import type { RefineOptions } from "./refine/trials.ts";
import type { RunMany } from "./simulation/runner.ts";
import { buildStudy, type Study } from "./study/build-study.ts";
import { solveWithoutFloor } from "./study/cost-of-stability.ts";
import { blameFloor, solveNearest } from "./study/solve-nearest.ts";
import { solveStudy } from "./study/solve-study.ts";
import { verifyStudy } from "./verify/verify-study.ts";

/** A study, and how far to take it. `onRound` and `probeAll` count only with `refine`. */
export interface CaseOptions extends Omit<RefineOptions, "minFrequency" | "run"> {
  /** The floor in Hz; by default the surrogates', or else 99% of the nominal frequency. */
  readonly minFrequency?: number | undefined;
  /** With a runner, the dispatch is verified by simulation. */
  readonly run?: RunMany | undefined;
  /** Whether to refine the surrogate until the dispatch holds in simulation. It needs `run`. */
  readonly refine?: boolean | undefined;
  /** Awaited between building and solving. Refining builds many studies, and does not call it. */
  readonly onBuilt?: ((study: Study) => void | Promise<void>) | undefined;
}

/** A released study and its outcome. `withoutFloor` is known at least where the floor binds; only refining gives `refinement` and `network`. */
export interface SolvedCase
  extends Pick<RefinedStudy, "study" | "outcome" | "withoutFloor">,
    Partial<Pick<RefinedStudy, "simulated" | "refinement" | "network">> {}

/** Takes a case to its result: builds and solves the study, finds what its floor costs, and verifies or refines it if asked. */
export async function solveCase(grid: Grid, given: CaseOptions = {}): Promise<SolvedCase> {
  const options = { ...given, compactStates: given.compactStates ?? true };
  const { run, refine, solve, onProgress } = options;
  const surrogates = [options.surrogate ?? []].flat();
  const minFrequency = chooseFloor(grid, options.minFrequency ?? surrogates.at(0)?.minFrequency);
  if (refine) {
    if (!run) throw new InputError({ place: "refine", reason: "it simulates, so it needs the option run" });
    return refineStudy(grid, { ...options, minFrequency, run });
  }
  const solved = await solveOnce(grid, options);
  const { study, outcome } = solved;
  if (!run || !isSolved(outcome)) return solved;
  const signal = solve?.signal;
  try {
    const followed: RunMany = (jobs) => run(jobs, { signal, onProgress });
    return { ...solved, simulated: await verifyStudy(study, outcome, { minFrequency, run: followed }) };
  } catch (error) {
    if (!signal?.aborted) throw error;
    return { ...solved, outcome: { ...outcome, status: "interrupted", message: "Verifying was cut short." } };
  }
}

async function solveOnce(grid: Grid, options: CaseOptions): Promise<SolvedCase> {
  const { formulation, device, kkt, minFrequency, solve, onBuilt } = options;
  const surrogate = [options.surrogate ?? []].flat().map((given) => ({
    formulation,
    device,
    kkt,
    threads: solve?.threads,
    ...given,
    minFrequency: minFrequency ?? given.minFrequency,
  }));
  const study = await buildStudy(grid, { ...options, surrogate });
  let outcome: SolvedCase["outcome"];
  try {
    await onBuilt?.(study);
    outcome = await solveStudy(study, solve);
  } finally {
    await study.release();
  }
  if (study.floor && (outcome.status === "infeasible" || outcome.status === "failed")) {
    const lenient = await buildStudy(grid, { ...options, surrogate });
    const nearest = await solveNearest(lenient, outcome.objective, limitsLeft(solve, outcome)).finally(
      lenient.release,
    );
    const blamed = blameFloor(study, outcome, nearest);
    if (blamed) [outcome, study.solvedGrid] = [blamed, lenient.solvedGrid as Grid];
  }
  const withoutFloor = outcome.predicted?.price
    ? await solveWithoutFloor(grid, options, { ...solve, onIteration: undefined })
    : undefined;
  return { study, outcome, withoutFloor };
}

function limitsLeft(
  options: ScopfSolveOptions = {},
  { iterations, seconds }: SolvedCase["outcome"],
): ScopfSolveOptions {
  const { maxIterations, timeLimit } = options;
  return {
    ...options,
    ...(maxIterations !== undefined && { maxIterations: Math.max(0, maxIterations - iterations) }),
    ...(timeLimit !== undefined && {
      timeLimit: Math.max(Number.EPSILON, timeLimit - seconds.solve - seconds.screen),
    }),
  };
}
