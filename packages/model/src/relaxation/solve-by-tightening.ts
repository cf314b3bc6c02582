import type { NonlinearProgram, Solution, SolveOptions } from "@nadir/ipm";
import { isSolved } from "../solve/is-solved.ts";
import { SolveSeries } from "../solve/solve-series.ts";
import type { ScaledRow } from "./relaxation.ts";
import { solveStage } from "./solve-stage.ts";

/** All the relaxations of one solve, tightened together. */
export interface Tightening {
  readonly rows: readonly ScaledRow[];
  setLooseness(looseness: number): void;
  errorAt(x: Float64Array): Promise<number>;
}

interface Stage {
  readonly looseness: number;
  readonly solution: Solution;
  readonly error: number;
}

const FIRST_LOOSENESS = 0.1;
/** A warm start is near an answer, which a loose stage would lead away from. */
const FIRST_WARM_LOOSENESS = 1e-3;
/** A looser stage may have a small error by chance, or because the function's values are small. */
const FINAL_LOOSENESS = 2e-5;
const LEAST_LOOSENESS = 2e-13;
const TARGET_ERROR = 1e-6;
/** Where rounding stops the tightening short of its target, this much still counts as solved. */
const TOLERATED_ERROR = 5e-5;
const MAX_FAILURES = 4;

/** Follows the answer as the relaxations tighten, each solve starting from the last. They end at the answer's looseness. */
export async function solveByTightening(
  program: NonlinearProgram,
  tightening: Tightening,
  options: SolveOptions,
): Promise<Solution> {
  const series = new SolveSeries(options);
  const stages: Stage[] = [];
  let looseness = options.warmStart ? FIRST_WARM_LOOSENESS : FIRST_LOOSENESS;
  let ratio = 0.1;
  for (let failures = 0; ; ) {
    tightening.setLooseness(looseness);
    const previous = stages.at(-1);
    const warm = previous && {
      start: predictPoint(stages, looseness),
      multipliers: previous.solution.multipliers,
    };
    const solution = await solveStage(program, { series, looseness, warm, rows: tightening.rows, options });
    if (series.isOver(solution)) return series.conclude(solution);

    if (isSolved(solution)) {
      const error = await tightening.errorAt(solution.x);
      stages.push({ looseness, solution, error });
      if (solution.status === "optimal" && error <= TARGET_ERROR && looseness <= FINAL_LOOSENESS) {
        return series.conclude(solution);
      }
    }
    if (solution.status !== "optimal") failures++;
    if (failures > MAX_FAILURES || looseness <= LEAST_LOOSENESS) {
      return series.conclude(settle(stages, solution, tightening));
    }
    if (isSolved(solution)) {
      looseness *= ratio;
    } else if (previous && solution.status !== "infeasible") {
      ratio = Math.sqrt(ratio);
      looseness = previous.looseness * ratio;
    } else {
      // A smoothed function may miss values that the true one takes.
      looseness /= 100;
    }
  }
}

/** Near a kink the answer moves in proportion to the looseness, and Newton's method converges only from close by. */
function predictPoint(stages: readonly Stage[], looseness: number): Float64Array {
  const last = stages[stages.length - 1];
  const before = stages.at(-2);
  if (!before) return last.solution.x;
  const share = (looseness - last.looseness) / (last.looseness - before.looseness);
  return last.solution.x.map((value, index) => value + share * (value - before.solution.x[index]));
}

/** The answer when tightening can go no further. It is "optimal" only if close to the true functions. */
function settle(stages: readonly Stage[], final: Solution, tightening: Tightening): Solution {
  const close = stages.filter(({ error }) => error <= TOLERATED_ERROR);
  const best = close.filter(({ solution }) => solution.status === "optimal").at(-1) ?? stages.at(-1);
  if (!best || (close.length === 0 && final.status === "infeasible")) return final;
  tightening.setLooseness(best.looseness);
  if (best.error <= TOLERATED_ERROR) return best.solution;
  const message = `The relaxed kinks could not be tightened further, and are ${best.error.toExponential(1)} from the true functions.`;
  return { ...best.solution, status: "acceptable", message };
}
