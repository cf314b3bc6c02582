import type { State } from "../method/state.ts";
import type { Settings } from "../options.ts";
import type { ScaledProblem } from "../problem/scaled-problem.ts";

export interface Convergence {
  /** E₀ */
  readonly error: number;
  /** The largest breach of a row, unscaled. */
  readonly violation: number;
  readonly isOptimal: boolean;
  readonly isAcceptable: boolean;
}

/**
 * Tests the current point in scaled terms, and in the user's own so that scaling cannot hide an error.
 * `breaches` is room for a number per row.
 */
export function measureConvergence(
  state: State,
  problem: ScaledProblem,
  settings: Settings,
  breaches: Float64Array,
): Convergence {
  const { optimality, current, layout, loops } = state;
  const [slacks, lower, upper] = [current.primal, problem.ranges.lower, problem.ranges.upper].map((vector) =>
    vector.subarray(layout.variableCount),
  );
  breaches.set(current.residuals);
  loops.measureBreaches(layout.auxiliaryRows, slacks, lower, upper, breaches);
  const primal = loops.maxNorm(breaches);
  const violation = loops.largestRatio(breaches, problem.scaling.rows);
  const dual = optimality.dual / optimality.dualScale;
  const complementarity = optimality.complementarity(0) / optimality.complementarityScale;
  const isNoise = optimality.dual <= state.dualNoise;
  const errorAboveNoise = Math.max(primal, isNoise ? 0 : dual, complementarity);
  const unscaledDual = optimality.dual / problem.scaling.objective;
  const unscaledComplementarity = optimality.complementarity(0) / problem.scaling.objective;
  return {
    error: Math.max(primal, dual, complementarity),
    violation,
    isOptimal:
      errorAboveNoise <= settings.tolerance &&
      violation <= settings.violationTolerance &&
      unscaledDual <= settings.dualTolerance &&
      unscaledComplementarity <= settings.complementarityTolerance,
    isAcceptable:
      errorAboveNoise <= settings.acceptableTolerance &&
      violation <= 100 * settings.violationTolerance &&
      unscaledComplementarity <= 100 * settings.complementarityTolerance,
  };
}
