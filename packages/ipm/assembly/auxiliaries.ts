import { Integers, Reals } from "@nadir/kernels/assembly/arrays";

// Auxiliary k stands in row rows[k]. Vectors over auxiliaries start at the first one.

export function foldDiagonal(count: i32, rows: Integers, diagonal: Reals, dualDiagonal: Reals): void {
  for (let auxiliary = 0; auxiliary < count; auxiliary++)
    dualDiagonal[rows[auxiliary]] += 1 / diagonal[auxiliary];
}

export function subtractSlacks(count: i32, rows: Integers, slacks: Reals, residuals: Reals): void {
  for (let slack = 0; slack < count; slack++) residuals[rows[slack]] -= slacks[slack];
}

export function measureBreaches(
  count: i32,
  rows: Integers,
  slacks: Reals,
  lower: Reals,
  upper: Reals,
  residuals: Reals,
): void {
  for (let slack = 0; slack < count; slack++) {
    const value = residuals[rows[slack]] + slacks[slack];
    residuals[rows[slack]] = max(0, max(lower[slack] - value, value - upper[slack]));
  }
}
