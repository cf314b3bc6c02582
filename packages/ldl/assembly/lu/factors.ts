// The factors of R·A, where R scales the rows. Step k eliminates column `columnOf[k]` with row `rowOf[k]`.
// Its records run from `stepStart[k]`: first U's above the pivot, then from `lowerStart[k]` L's below it.
// A record names its row as the caller does, so that no index changes when a pivot is chosen.
import { NO_INTEGERS, NO_REALS } from "@nadir/kernels/assembly/arrays";
import { buildGraph, lengthsToStarts } from "../analysis/graph";
import { orderByMinimumDegree } from "../analysis/minimum-degree";
import { filledIntegers, heapTop, integers, reals, releaseTo, reserve } from "../heap";
import { columns, entryCount, size } from "../matrix";

export let columnOf = NO_INTEGERS;
export let rowOf = NO_INTEGERS;
/** The inverse of `rowOf`, and -1 for a row that is not yet a pivot's. */
export let stepOf = NO_INTEGERS;
export let stepStart = NO_INTEGERS;
export let lowerStart = NO_INTEGERS;
export let pivots = NO_REALS;
export let rowScale = NO_REALS;
/** A dense column, indexed by row. */
export let work = NO_REALS;
/** The triplets of column j are `tripletAt[columnStart[j] .. columnStart[j + 1])`. */
export let columnStart = NO_INTEGERS;
export let tripletAt = NO_INTEGERS;

const RECORD_BYTES = 12;
let records: usize = 0;

export function orderColumns(): void {
  columnOf = integers(size);
  const scratch = heapTop();
  buildGraph();
  orderByMinimumDegree(columnOf);
  releaseTo(scratch);
  rowOf = integers(size);
  stepOf = integers(size);
  stepStart = filledIntegers(size + 1, 0);
  lowerStart = integers(size);
  pivots = reals(size);
  rowScale = reals(size);
  work = reals(size);
  groupByColumn();
}

function groupByColumn(): void {
  columnStart = filledIntegers(size + 2, 0);
  tripletAt = integers(entryCount);
  const cursor = columnStart.from(1);
  for (let entry = 0; entry < entryCount; entry++) cursor[columns[entry]] += 1;
  lengthsToStarts(cursor, size);
  for (let entry = 0; entry < entryCount; entry++) {
    const column = columns[entry];
    tripletAt[cursor[column]] = entry;
    cursor[column] += 1;
  }
}

/** The records are the heap's last block, so that they can grow in place. */
export function placeRecords(): void {
  records = heapTop();
}

export function reserveRecords(count: u64): void {
  reserve((records as u64) + count * RECORD_BYTES);
}

export function recordCount(): i32 {
  return stepStart[size];
}

export function rowAt(record: i32): i32 {
  return load<i32>(records + (record as usize) * RECORD_BYTES, 8);
}

export function valueAt(record: i32): f64 {
  return load<f64>(records + (record as usize) * RECORD_BYTES);
}

export function setRow(record: i32, row: i32): void {
  store<i32>(records + (record as usize) * RECORD_BYTES, row, 8);
}

export function setValue(record: i32, value: f64): void {
  store<f64>(records + (record as usize) * RECORD_BYTES, value);
}

export function subtractFromWork(first: i32, end: i32, multiple: f64): void {
  if (multiple === 0) return;
  const column = work;
  for (let record = first; record < end; record++) {
    const row = inline.always(rowAt(record));
    column[row] -= multiple * inline.always(valueAt(record));
  }
}

export function dotWithWork(first: i32, end: i32): f64 {
  let sum = 0.0;
  for (let record = first; record < end; record++) sum += valueAt(record) * work[rowAt(record)];
  return sum;
}
