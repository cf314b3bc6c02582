import type { Iteration, Multipliers, NonlinearProgram, Solution, SolveOptions } from "@nadir/ipm";
import type { SolveSeries } from "../solve/solve-series.ts";
import { keepNearRows } from "./keep-near-rows.ts";
import type { ScaledRow } from "./relaxation.ts";

interface StageOptions {
  readonly series: SolveSeries;
  readonly looseness: number;
  /** From the stages before, if any was solved. */
  readonly warm: { readonly start: Float64Array; readonly multipliers: Multipliers } | undefined;
  readonly rows: readonly ScaledRow[];
  /** The user's. */
  readonly options: SolveOptions;
}

const COLD_ITERATIONS = 600;
const WARM_ITERATIONS = 300;
/** A row may be broken by the width of a kink, or by this share of its scale. */
const LEAST_REACH = 1e-5;
/** The rounding error of a kink's argument, relative to its scale, times the size of a scaled gradient. */
const ROUNDING = 1000 * Number.EPSILON;
/** The solver scales by the gradient at the start, which on a kink hides slopes up to this much steeper. */
const STEEPEST = 1000;

/** One solve at one looseness. */
export async function solveStage(
  program: NonlinearProgram,
  { series, looseness, warm, rows, options }: StageOptions,
): Promise<Solution> {
  const reach = Math.max(looseness, LEAST_REACH);
  const near = keepNearRows(
    program,
    rows.map(({ row, scale }) => ({ row: row.index, reach: reach * scale })),
  );
  let last: Iteration | undefined;
  const onIteration = (iteration: Iteration): void => {
    near.engage();
    last = iteration;
  };
  // The series has its own remedies for a failure, and a restart would jump out of reach.
  const shared = { restarts: 0, onIteration };
  if (!warm) return series.solve(near.program, { ...shared, maxIterations: COLD_ITERATIONS });

  const { tolerance = 1e-8, acceptableTolerance = 100 * tolerance, violationTolerance = 1e-4 } = options;
  // The slope changes by 1 within a kink's width, so rounding blurs the gradient by this much.
  const blur = ROUNDING / looseness;
  const solution = await series.solve(
    { ...near.program, start: warm.start },
    {
      ...shared,
      warmStart: warm.multipliers,
      maxIterations: WARM_ITERATIONS,
      acceptableTolerance: Math.max(acceptableTolerance, blur),
      // Neither the barrier nor the widening of bounds may move the point by as much as that width.
      initialBarrier: 0.1 * looseness,
      boundRelaxation: Math.min(options.boundRelaxation ?? Math.min(1e-8, tolerance), 1e-3 * looseness),
    },
  );
  const { status, optimalityError, violation } = solution;
  const isFeasible = violation <= Math.min(violationTolerance, 100 * tolerance);
  const isBlurred = status === "acceptable" && optimalityError <= blur;
  const isAtRest =
    (status === "acceptable" || status === "failed") && last && cannotMove(last, solution.x, tolerance);
  if (!isFeasible || !(isBlurred || (isAtRest && optimalityError <= STEEPEST * blur))) return solution;
  const message = `Found a local optimum to ${optimalityError.toExponential(1)}, the rounding error of the slopes at its kinks.`;
  return { ...solution, status: "optimal", message };
}

/** Whether the pure Newton step of the last barrier problem is below the rounding error of the point. */
function cannotMove(
  { iteration, phase, stepNorm, regularization, barrier }: Iteration,
  x: Float64Array,
  tolerance: number,
): boolean {
  const size = x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const isPure = iteration > 0 && phase === "regular" && regularization === 0 && barrier <= tolerance;
  return isPure && stepNorm <= 10 * Number.EPSILON * size;
}
