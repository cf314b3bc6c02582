import type { State } from "../method/state.ts";
import type { Settings } from "../options.ts";
import type { ScaledProblem } from "../problem/scaled-problem.ts";
import { maxNorm } from "../vectors.ts";

export interface Convergence {
  /** E₀ */
  readonly error: number;
  /** The largest breach of a row, unscaled. */
  readonly violation: number;
  readonly isOptimal: boolean;
  readonly isAcceptable: boolean;
}

/** Tests the current point in scaled terms, and in the user's own so that scaling cannot hide an error. */
export function measureConvergence(state: State, problem: ScaledProblem, settings: Settings): Convergence {
  const { optimality } = state;
  const breaches = rowBreaches(state, problem);
  const primal = maxNorm(breaches);
  const violation = largestRatio(breaches, problem.scaling.rows);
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

/** An inequality holds if its value is within range, wherever its slack may be. */
function rowBreaches({ current, layout }: State, { ranges }: ScaledProblem): Float64Array {
  const { auxiliaryRows, variableCount } = layout;
  const breaches = current.residuals.slice();
  for (let slack = 0; slack < auxiliaryRows.length; slack++) {
    const unknown = variableCount + slack;
    const value = breaches[auxiliaryRows[slack]] + current.primal[unknown];
    breaches[auxiliaryRows[slack]] = Math.max(
      0,
      ranges.lower[unknown] - value,
      value - ranges.upper[unknown],
    );
  }
  return breaches;
}

function largestRatio(values: Float64Array, scales: Float64Array): number {
  let largest = 0;
  for (let index = 0; index < values.length; index++) {
    if (Math.abs(values[index]) > largest * scales[index]) largest = Math.abs(values[index]) / scales[index];
  }
  return largest;
}
