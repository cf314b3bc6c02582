// Tells a small number from one that cancelled. An entry is noise only when it is at the rounding level of what
// was subtracted from it, so a tiny entry that no elimination touched is a perfectly good pivot.
import { NO_REALS } from "@nadir/kernels/assembly/arrays";
import { reals } from "../heap";
import { size } from "../matrix";

const ROUNDING: f64 = 2e-14;
/** Products of two entries this small would underflow. */
const NEGLIGIBLE: f64 = 1e-150;
/** Off-diagonal noise reaches the diagonal only squared, by way of a later pivot. */
const SECOND_ORDER: f64 = 1e-10;

/** Per variable, the total magnitude of the terms subtracted from its diagonal entry. */
export let diagonalUpdates = NO_REALS;
/** Per variable, the same for its row under 2×2 pivots, which can change a row and spare its diagonal. */
export let rowUpdates = NO_REALS;

export function createRounding(): void {
  diagonalUpdates = reals(size);
  rowUpdates = reals(size);
}

export function resetRounding(): void {
  diagonalUpdates.clear(size);
  rowUpdates.clear(size);
}

export function totalUpdates(variable: i32): f64 {
  return diagonalUpdates[variable] + rowUpdates[variable];
}

export function diagonalNoise(variable: i32): f64 {
  return ROUNDING * (diagonalUpdates[variable] + SECOND_ORDER * rowUpdates[variable]) + NEGLIGIBLE;
}

/** By Cauchy–Schwarz, the updates to an entry are at most the geometric mean of those to its row and column. */
export function isNoise(value: f64, ofRow: f64, ofColumn: f64): bool {
  return value * value <= ROUNDING * ROUNDING * ofRow * ofColumn + NEGLIGIBLE * NEGLIGIBLE;
}

export function isOffDiagonalNoise(value: f64, row: i32, column: i32): bool {
  return isNoise(value, totalUpdates(row), totalUpdates(column));
}
