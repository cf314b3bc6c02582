import type { Jacobian } from "../jacobian/jacobian.ts";
import type { Arena } from "../memory/arena.ts";
import type { Pattern, Ranges } from "../program/check-program.ts";

/** All finite bounds in one list. Bound k holds where signs[k]·(primal[unknowns[k]] − values[k]) ≥ 0. */
export interface Bounds {
  readonly unknowns: Int32Array;
  readonly signs: Float64Array;
  readonly values: Float64Array;
  /** κ_d where the unknown has no opposite bound, else 0. */
  readonly damping: Float64Array;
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
  /** Holds these arrays and all others of the solve. */
  readonly arena: Arena;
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
  readonly jacobian: Jacobian;
  readonly hessian: Pattern;
}

/** Lists bounds in the order of their unknowns, so that more unknowns only extend the list. The ranges lie in the arena. */
export function listBounds(arena: Arena, { lower, upper }: Ranges): Bounds {
  const unknowns = arena.integers(2 * lower.length);
  const signs = arena.reals(unknowns.length);
  const values = arena.reals(unknowns.length);
  const damping = arena.reals(unknowns.length);
  const count = arena.loops.listBounds(lower, upper, unknowns, signs, values, damping);
  return {
    unknowns: unknowns.subarray(0, count),
    signs: signs.subarray(0, count),
    values: values.subarray(0, count),
    damping: damping.subarray(0, count),
  };
}
