import { Integers, Reals } from "@nadir/kernels/assembly/arrays";

export function gatherScaled(
  count: i32,
  target: Reals,
  values: Reals,
  sources: Integers,
  rows: Integers,
  scales: Reals,
): void {
  for (let entry = 0; entry < count; entry++) target[entry] = scales[rows[entry]] * values[sources[entry]];
}

export function addProduct(
  count: i32,
  rows: Integers,
  columns: Integers,
  values: Reals,
  vector: Reals,
  target: Reals,
): void {
  for (let entry = 0; entry < count; entry++) target[rows[entry]] += values[entry] * vector[columns[entry]];
}

export function addProductSizes(
  count: i32,
  rows: Integers,
  columns: Integers,
  values: Reals,
  vector: Reals,
  target: Reals,
): void {
  for (let entry = 0; entry < count; entry++)
    target[rows[entry]] += abs(values[entry] * vector[columns[entry]]);
}

export function subtractSymmetric(
  count: i32,
  rows: Integers,
  columns: Integers,
  values: Reals,
  rowOffset: i32,
  vector: Reals,
  target: Reals,
): void {
  // A run of entries in one row is summed in a register.
  let entry = 0;
  while (entry < count) {
    const runRow = rows[entry];
    const row = runRow + rowOffset;
    const rowValue = vector[row];
    let total: f64 = 0;
    do {
      const column = columns[entry];
      const value = values[entry];
      total += value * vector[column];
      if (row !== column) target[column] -= value * rowValue;
      entry++;
    } while (entry < count && rows[entry] === runRow);
    target[row] -= total;
  }
}

export function addColumnChanges(
  count: i32,
  rows: Integers,
  columns: Integers,
  before: Reals,
  after: Reals,
  multipliers: Reals,
  changes: Reals,
  hasChanged: Reals,
): void {
  for (let entry = 0; entry < count; entry++) {
    const change = after[entry] - before[entry];
    if (change === 0) continue;
    hasChanged[columns[entry]] = 1;
    changes[columns[entry]] += change * multipliers[rows[entry]];
  }
}

export function gatherAdd(
  count: i32,
  indices: Integers,
  signs: Reals,
  factor: f64,
  source: Reals,
  target: Reals,
): void {
  for (let entry = 0; entry < count; entry++) target[entry] += factor * signs[entry] * source[indices[entry]];
}

export function scatterSubtract(
  count: i32,
  indices: Integers,
  signs: Reals,
  values: Reals,
  target: Reals,
): void {
  for (let entry = 0; entry < count; entry++) target[indices[entry]] -= signs[entry] * values[entry];
}
