// Passes that run once in a solve, and so would be over before JavaScript had compiled them.
import { Integers, Reals } from "@nadir/kernels/assembly/arrays";

/** κ_d: a slight pull towards a lone bound, without which the barrier alone could push an unknown to infinity. */
const DAMPING: f64 = 1e-5;
/** Relaxing a bound moves no row by more than this many times the relaxation factor. */
const RELAXATION_REACH: f64 = 50;

export function countFrom(count: i32, target: Integers, first: i32): void {
  for (let index = 0; index < count; index++) target[index] = first + index;
}

export function dropEntries(
  count: i32,
  rows: Integers,
  columns: Integers,
  sources: Integers,
  dropsRow: Integers,
  dropsColumn: Integers,
): i32 {
  let kept = 0;
  for (let entry = 0; entry < count; entry++) {
    if (dropsRow[rows[entry]] | dropsColumn[columns[entry]]) continue;
    rows[kept] = rows[entry];
    columns[kept] = columns[entry];
    sources[kept++] = sources[entry];
  }
  return kept;
}

export function markIndices(count: i32, indices: Integers, marks: Integers): void {
  for (let entry = 0; entry < count; entry++) marks[indices[entry]] = 1;
}

export function measureRows(
  count: i32,
  rows: Integers,
  sources: Integers,
  values: Reals,
  largest: Reals,
  sums: Reals,
): void {
  for (let entry = 0; entry < count; entry++) {
    const row = rows[entry];
    const size = abs(values[sources[entry]]);
    if (size > largest[row]) largest[row] = size;
    sums[row] += size;
  }
}

export function raiseColumns(
  count: i32,
  rows: Integers,
  columns: Integers,
  byRow: Reals,
  byColumn: Reals,
): void {
  for (let entry = 0; entry < count; entry++) {
    const value = byRow[rows[entry]];
    if (value > byColumn[columns[entry]]) byColumn[columns[entry]] = value;
  }
}

export function widen(count: i32, bounds: Reals, steepness: Reals, factor: f64): void {
  for (let index = 0; index < count; index++) {
    bounds[index] += factor * min(max(1, abs(bounds[index])), RELAXATION_REACH / max(1, steepness[index]));
  }
}

export function listBounds(
  count: i32,
  lower: Reals,
  upper: Reals,
  unknowns: Integers,
  signs: Reals,
  values: Reals,
  damping: Reals,
): i32 {
  let listed = 0;
  for (let unknown = 0; unknown < count; unknown++) {
    for (let sign = 1; sign >= -1; sign -= 2) {
      const value = sign > 0 ? lower[unknown] : upper[unknown];
      if (!(abs(value) < Infinity)) continue;
      unknowns[listed] = unknown;
      signs[listed] = sign;
      values[listed] = value;
      damping[listed++] = abs(sign > 0 ? upper[unknown] : lower[unknown]) < Infinity ? 0 : DAMPING;
    }
  }
  return listed;
}
