// Ruiz's symmetric equilibration, carried out on binary exponents. Powers of two scale without rounding.
import { entryColumn, entryRow, entrySource } from "../analysis/assembly-maps";
import { NO_INTEGERS, NO_REALS } from "../arrays";
import { integers, reals } from "../heap";
import { entryCount, size, values } from "../matrix";

const BIAS = 1023;
const NOT_FINITE = 2047;
/** Stands for the exponent of zero: no shift brings it near a true exponent. */
const ABSENT = -100000;
const LARGEST_SHIFT = 1000;

/** The matrix that is factored is diag(scale)·A·diag(scale). */
export let scale = NO_REALS;
let shift = NO_INTEGERS;
let rowExponent = NO_INTEGERS;
let entryExponent = NO_INTEGERS;

export function createScaling(): void {
  scale = reals(size);
  shift = integers(size);
  rowExponent = integers(size);
  entryExponent = integers(entryCount);
}

/** Sets `scale` from the values, or returns false if one of them is not finite. */
export function equilibrate(): bool {
  if (!readExponents()) return false;
  shift.fill(size, 0);
  rowExponent.fill(size, ABSENT);
  for (let sweep = 0; sweep < 2; sweep++) {
    measureRows();
    rescaleRows();
  }
  return true;
}

function readExponents(): bool {
  const sources = entrySource;
  const exponents = entryExponent;
  const source = values;
  let highest = 0;
  for (let entry = 0, count = entryCount; entry < count; entry++) {
    const biased = (load<i32>(source.address(sources[entry]), 4) >> 20) & NOT_FINITE;
    highest = max(highest, biased);
    exponents[entry] = select(biased - BIAS, ABSENT, biased);
  }
  return highest !== NOT_FINITE;
}

function measureRows(): void {
  const rows = entryRow;
  const columns = entryColumn;
  const exponents = entryExponent;
  const shifts = shift;
  const largest = rowExponent;
  for (let entry = 0, count = entryCount; entry < count; entry++) {
    const row = rows[entry];
    const column = columns[entry];
    const exponent = exponents[entry] + shifts[row] + shifts[column];
    largest[row] = max(largest[row], exponent);
    largest[column] = max(largest[column], exponent);
  }
}

function rescaleRows(): void {
  const shifts = shift;
  const largest = rowExponent;
  const scales = scale;
  for (let row = 0, count = size; row < count; row++) {
    const change = select(largest[row] >> 1, 0, largest[row] > ABSENT / 2);
    const total = max(-LARGEST_SHIFT, min(LARGEST_SHIFT, shifts[row] - change));
    shifts[row] = total;
    largest[row] = ABSENT;
    scales[row] = reinterpret<f64>(((total + BIAS) as i64) << 52);
  }
}
