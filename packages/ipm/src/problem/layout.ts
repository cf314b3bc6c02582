import type { Pattern, Ranges } from "./check-program.ts";

/** All finite bounds in one list. Bound k holds where signs[k]·(primal[unknowns[k]] − values[k]) ≥ 0. */
export interface Bounds {
  readonly unknowns: Int32Array;
  readonly signs: Float64Array;
  readonly values: Float64Array;
  /** 1 where the unknown has no opposite bound, else 0. */
  readonly oneSided: Float64Array;
}

/**
 * The shape of: minimize f(w) subject to c(w) = 0 and bounds on w.
 *
 * w is the program's variables followed by auxiliaries: slacks, and elastic variables in restoration.
 * An auxiliary enters one row with coefficient ±1, so it folds into the KKT matrix's diagonal and one
 * analysis of that matrix serves both phases. Fixed variables and idle rows keep their index and lose
 * their entries, so a KKT system sees the program's own numbering.
 */
export interface Layout {
  readonly variableCount: number;
  readonly rowCount: number;
  /** Variables and auxiliaries. */
  readonly primalCount: number;
  readonly auxiliaryRows: Int32Array;
  readonly auxiliarySigns: Float64Array;
  readonly fixedVariables: Int32Array;
  /** Rows that constrain nothing: without bounds, or constant and satisfied. */
  readonly idleRows: Int32Array;
  readonly bounds: Bounds;
  readonly jacobian: Pattern;
  readonly hessian: Pattern;
}

/** Lists bounds in the order of their unknowns, so that more unknowns only extend the list. */
export function listBounds({ lower, upper }: Ranges): Bounds {
  const unknowns = new Int32Array(2 * lower.length);
  const signs = new Float64Array(unknowns.length);
  const values = new Float64Array(unknowns.length);
  const oneSided = new Float64Array(unknowns.length);
  let count = 0;
  for (let unknown = 0; unknown < lower.length; unknown++) {
    for (let sign = 1; sign >= -1; sign -= 2) {
      const value = sign > 0 ? lower[unknown] : upper[unknown];
      if (!Number.isFinite(value)) continue;
      unknowns[count] = unknown;
      signs[count] = sign;
      values[count] = value;
      oneSided[count++] = Number.isFinite(sign > 0 ? upper[unknown] : lower[unknown]) ? 0 : 1;
    }
  }
  return {
    unknowns: unknowns.slice(0, count),
    signs: signs.slice(0, count),
    values: values.slice(0, count),
    oneSided: oneSided.slice(0, count),
  };
}

/** target += Aᵀ·multipliers, where A is the Jacobian of c with respect to all of w. */
export function addTransposedProduct(
  layout: Layout,
  jacobian: Float64Array,
  multipliers: Float64Array,
  target: Float64Array,
): void {
  const { rows, columns } = layout.jacobian;
  const { auxiliaryRows, auxiliarySigns, variableCount } = layout;
  for (let entry = 0; entry < rows.length; entry++) {
    target[columns[entry]] += jacobian[entry] * multipliers[rows[entry]];
  }
  for (let auxiliary = 0; auxiliary < auxiliaryRows.length; auxiliary++) {
    target[variableCount + auxiliary] += auxiliarySigns[auxiliary] * multipliers[auxiliaryRows[auxiliary]];
  }
}
