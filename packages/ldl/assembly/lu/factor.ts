// Left-looking LU with threshold partial pivoting.
import { NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { integers } from "../heap";
import { entryCount, size, values } from "../matrix";
import {
  entryRow,
  entrySource,
  entryStart,
  entryValue,
  lowerStart,
  orderColumns,
  pivots,
  placeRecords,
  reserveRecords,
  rowAt,
  rowOf,
  rowScale,
  setRow,
  setValue,
  stepOf,
  stepStart,
  subtractFromWork,
  work,
} from "./factors";
import { allocateSearch, findPattern, isReached, reached, resetSearch } from "./reach";

/** A pivot this small beside the numbers that made it is only their rounding error. */
const ROUNDING = 64 * f64.EPSILON;

// The ordering expects diagonal pivots. A column that takes another's row leaves its own in exchange.
let preferredRow = NO_INTEGERS;
let preferringStep = NO_INTEGERS;

export function planLu(): void {
  orderColumns();
  allocateSearch();
  preferredRow = integers(size);
  preferringStep = integers(size);
  placeRecords();
}

/** Takes in the caller's values. False if one is not finite. */
export function scaleRows(): bool {
  rowScale.clear(size);
  for (let entry = 0; entry < entryCount; entry++) {
    const value = values[entrySource[entry]];
    const magnitude = abs(value);
    if (!(magnitude <= f64.MAX_VALUE)) return false;
    const row = entryRow[entry];
    entryValue[entry] = value;
    rowScale[row] = select<f64>(magnitude, rowScale[row], magnitude > rowScale[row]);
  }
  for (let row = 0; row < size; row++) rowScale[row] = 1 / max(rowScale[row], f64.MIN_NORMAL_VALUE);
  return true;
}

/** Chooses the pivots afresh. False if the matrix is singular. */
export function factorLu(threshold: f64): bool {
  work.clear(size);
  stepOf.fill(size, -1);
  resetSearch();
  for (let index = 0; index < size; index++) {
    preferredRow[index] = index;
    preferringStep[index] = index;
  }
  for (let step = 0; step < size; step++) if (!factorColumn(step, threshold)) return false;
  return true;
}

/** Keeps the pivots and the pattern of the latest factors. False if a pivot fails its test. */
export function refactorLu(threshold: f64): bool {
  work.clear(size);
  for (let step = 0; step < size; step++) if (!refactorColumn(step, threshold)) return false;
  return true;
}

export function factorColumn(step: i32, threshold: f64): bool {
  const first = findPattern(step);
  let record = stepStart[step];
  reserveRecords((record as u64) + (size - first));
  for (let at = first; at < size; at++) if (stepOf[reached[at]] >= 0) setRow(record++, reached[at]);
  lowerStart[step] = record;
  const noise = computeUpper(step);
  const pivotRow = choosePivot(step, first, threshold, noise);
  if (pivotRow < 0) return false;
  rowOf[step] = pivotRow;
  stepOf[pivotRow] = step;
  for (let at = first; at < size; at++) if (stepOf[reached[at]] < 0) setRow(record++, reached[at]);
  stepStart[step + 1] = record;
  computeLower(step);
  return true;
}

export function refactorColumn(step: i32, threshold: f64): bool {
  const noise = computeUpper(step);
  return abs(work[rowOf[step]]) > noise && computeLower(step) * threshold <= 1;
}

/** Leaves the candidates for the pivot in `work`, and gives their level of rounding error. */
function computeUpper(step: i32): f64 {
  for (let entry = entryStart[step], end = entryStart[step + 1]; entry < end; entry++) {
    const row = entryRow[entry];
    work[row] += entryValue[entry] * rowScale[row];
  }
  let largest = 0.0;
  for (let record = stepStart[step], end = lowerStart[step]; record < end; record++) {
    const row = rowAt(record);
    const value = work[row];
    work[row] = 0;
    setValue(record, value);
    largest = max(largest, abs(value));
    subtractFromWork(lowerStart[stepOf[row]], stepStart[stepOf[row] + 1], value);
  }
  return largest * ROUNDING;
}

/** Empties `work`, and gives the largest multiplier. */
function computeLower(step: i32): f64 {
  const pivot = work[rowOf[step]];
  work[rowOf[step]] = 0;
  pivots[step] = pivot;
  let largest = 0.0;
  for (let record = lowerStart[step], end = stepStart[step + 1]; record < end; record++) {
    const row = rowAt(record);
    const multiplier = work[row] / pivot;
    work[row] = 0;
    setValue(record, multiplier);
    largest = max(largest, abs(multiplier));
  }
  return largest;
}

function choosePivot(step: i32, first: i32, threshold: f64, noise: f64): i32 {
  let best = -1;
  let largest = noise;
  for (let at = first; at < size; at++) {
    const row = reached[at];
    if (stepOf[row] >= 0 || !(abs(work[row]) > largest)) continue;
    best = row;
    largest = abs(work[row]);
  }
  if (best < 0) return -1;
  const preferred = preferredRow[step];
  const magnitude = abs(work[preferred]);
  if (isReached(preferred, step) && magnitude >= threshold * largest && magnitude > noise) return preferred;
  preferredRow[preferringStep[best]] = preferred;
  preferringStep[preferred] = preferringStep[best];
  return best;
}
