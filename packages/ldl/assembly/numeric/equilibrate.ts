// Two sweeps of Ruiz's symmetric equilibration, on binary exponents. Powers of two scale without rounding.

import { NO_INTEGERS, NO_REALS, Reals } from "@nadir/kernels/assembly/arrays";
import { entryColumn, entryRow, entrySource } from "../analysis/assembly-maps";
import { integers, reals } from "../heap";
import { entryCount, size, values } from "../matrix";

// Exponents are biased as in IEEE 754, where 0 stands for zero.
const BIAS = 1023;
const NOT_FINITE = 2047;
/** Keeps a shifted exponent positive. */
const HEADROOM = 2048;
const LARGEST_SHIFT = 1000;

/** By renumbered variable. The matrix that is factored is diag(scale)·A·diag(scale). */
export let scale = NO_REALS;
/** The values in the order of assembly, scaled. */
export let entryValue = NO_REALS;
let shift = NO_INTEGERS;
let rowExponent = NO_INTEGERS;

export function createScaling(): void {
  scale = reals(size);
  entryValue = reals(entryCount);
  shift = integers(size);
  rowExponent = integers(size);
}

/** Sets `scale` from the values, or returns false if one of them is not finite. */
export function equilibrate(): bool {
  const count = size;
  const shifts = shift;
  const largest = rowExponent;
  memory.fill(changetype<usize>(largest), 0, (count as usize) << 2);
  gatherValues();
  measureRows(false);
  for (let row = 0; row < count; row++) {
    if (largest[row] === NOT_FINITE) return false;
    shifts[row] = select((BIAS + 1 - largest[row]) >> 1, 0, largest[row]);
    largest[row] = 0;
  }
  measureRows(true);
  const scales = scale;
  for (let row = 0; row < count; row++) {
    const total = shifts[row] + select((HEADROOM + BIAS + 1 - largest[row]) >> 1, 0, largest[row]);
    scales[row] = reinterpret<f64>(((min(total, LARGEST_SHIFT) + BIAS) as i64) << 52);
  }
  applyScaling();
  return true;
}

/** Scales the values by the current `scale`, and returns their mean magnitude. */
export function applyScaling(): f64 {
  const sources = entrySource;
  const rowOf = entryRow;
  const columnOf = entryColumn;
  const given = values;
  const scales = scale;
  const scaled = entryValue;
  let total: f64 = 0;
  for (let entry = 0, count = entryCount; entry < count; entry++) {
    const value = given[sources[entry]] * scales[rowOf[entry]] * scales[columnOf[entry]];
    scaled[entry] = value;
    total += abs(value);
  }
  return total / entryCount;
}

/** In a loop of its own the scattered reads overlap, where inside the fronts each would stall. */
function gatherValues(): void {
  const sources = entrySource;
  const given = values;
  const gathered = entryValue;
  for (let entry = 0, count = entryCount; entry < count; entry++) gathered[entry] = given[sources[entry]];
}

function exponentOf(array: Reals, index: i32): i32 {
  return (load<i32>(array.address(index), 4) >> 20) & NOT_FINITE;
}

function measureRows(isShifted: bool): void {
  const rowOf = entryRow;
  const columnOf = entryColumn;
  const source = entryValue;
  const shifts = shift;
  const largest = rowExponent;
  for (let entry = 0, count = entryCount; entry < count; entry++) {
    const row = rowOf[entry];
    const column = columnOf[entry];
    let exponent = exponentOf(source, entry);
    if (isShifted) exponent = select(exponent + HEADROOM + shifts[row] + shifts[column], 0, exponent);
    largest[row] = max(largest[row], exponent);
    largest[column] = max(largest[column], exponent);
  }
}
