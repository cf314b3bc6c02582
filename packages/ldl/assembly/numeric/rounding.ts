// Tells a small number from one that cancelled. An entry is noise only when it is at the rounding level of what
// was subtracted from it, so a tiny entry that no elimination touched is a perfectly good pivot.
import { NO_REALS } from "@nadir/kernels/assembly/arrays";
import { reals } from "../heap";
import { size } from "../matrix";
import { Front } from "./front";

const ROUNDING: f64 = 2e-14;
/** Products of two entries this small would underflow. */
const NEGLIGIBLE: f64 = 1e-150;
/** Off-diagonal noise reaches the diagonal only squared, by way of a later pivot. */
const SECOND_ORDER: f64 = 1e-10;

// Both are indexed by position in the current front.
/** The total magnitude of the terms subtracted from a diagonal entry. */
export let diagonalUpdates = NO_REALS;
/** The same for its row under 2×2 pivots, which can change a row and spare its diagonal. */
export let rowUpdates = NO_REALS;
/** The two side by side for each variable, between fronts. */
let saved = NO_REALS;

export function createRounding(): void {
  diagonalUpdates = reals(size);
  rowUpdates = reals(size);
  saved = reals(2 * (size as i64));
}

export function resetRounding(): void {
  saved.clear(2 * size);
}

export function loadUpdates(front: Front): void {
  const variables = front.variables;
  const source = saved;
  const diagonals = diagonalUpdates;
  const rows = rowUpdates;
  let at = front.size - 2;
  for (; at >= 0; at -= 2) {
    const first = v128.load(source.address(2 * variables[at]));
    const second = v128.load(source.address(2 * variables[at + 1]));
    v128.store(diagonals.address(at), v128.shuffle<f64>(first, second, 0, 2));
    v128.store(rows.address(at), v128.shuffle<f64>(first, second, 1, 3));
  }
  if (at === -1) {
    diagonals[0] = source[2 * variables[0]];
    rows[0] = source[2 * variables[0] + 1];
  }
}

export function saveUpdates(front: Front): void {
  const variables = front.variables;
  const target = saved;
  const diagonals = diagonalUpdates;
  const rows = rowUpdates;
  // Going up in twos may take in the last pivot, which is done with. A front without pivots changed nothing.
  for (let at = front.size - 2, last = max(0, front.eliminated - 1); at >= last; at -= 2) {
    const first = target.address(2 * variables[at]);
    const second = target.address(2 * variables[at + 1]);
    const diagonal = v128.load(diagonals.address(at));
    const row = v128.load(rows.address(at));
    v128.store(first, v128.shuffle<f64>(diagonal, row, 0, 2));
    v128.store(second, v128.shuffle<f64>(diagonal, row, 1, 3));
  }
}

export function totalUpdates(at: i32): f64 {
  return diagonalUpdates[at] + rowUpdates[at];
}

export function diagonalNoise(at: i32): f64 {
  return ROUNDING * (diagonalUpdates[at] + SECOND_ORDER * rowUpdates[at]) + NEGLIGIBLE;
}

/** By Cauchy–Schwarz, the updates to an entry are at most the geometric mean of those to its row and column. */
export function isOffDiagonalNoise(value: f64, row: i32, column: i32): bool {
  return value * value <= noiseWeight(column) * totalUpdates(row) + NEGLIGIBLE * NEGLIGIBLE;
}

export function noiseWeight(column: i32): f64 {
  return ROUNDING * ROUNDING * totalUpdates(column);
}

/** Zeroes those of two entries of a column that `isOffDiagonalNoise`. */
export function dropNoise(values: v128, rowTotals: v128, weight: v128): v128 {
  const bound = f64x2.add(f64x2.mul(weight, rowTotals), f64x2.splat(NEGLIGIBLE * NEGLIGIBLE));
  return v128.andnot(values, f64x2.le(f64x2.mul(values, values), bound));
}
