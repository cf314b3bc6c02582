// The factors of R·A, where R scales the rows. Step k eliminates column `columnOf[k]` with row `rowOf[k]`.
// Its records run from `stepStart[k]`: first U's above the pivot, then from `lowerStart[k]` L's below it.
// Rows are numbered like the steps, so row k is the diagonal of step k and the rows in use lie close together.
// No index changes when another pivot is chosen.
import { NO_INTEGERS, NO_REALS } from "@nadir/kernels/assembly/arrays";
import { invert } from "../analysis/elimination-tree";
import { buildGraph, lengthsToStarts } from "../analysis/graph";
import { orderByMinimumDegree } from "../analysis/minimum-degree";
import { filledIntegers, heapTop, integers, reals, releaseTo, reserve } from "../heap";
import { columns, entryCount, rows, size } from "../matrix";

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
/** The entries of step k run from `entryStart[k]`. Each has a row, a value, and its place among the triplets. */
export let entryStart = NO_INTEGERS;
export let entryRow = NO_INTEGERS;
export let entryValue = NO_REALS;
export let entrySource = NO_INTEGERS;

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
  const renumbered = invert(columnOf);
  entryStart = filledIntegers(size + 2, 0);
  entryRow = integers(entryCount);
  entryValue = reals(entryCount);
  entrySource = integers(entryCount);
  const cursor = entryStart.from(1);
  for (let triplet = 0; triplet < entryCount; triplet++) cursor[renumbered[columns[triplet]]] += 1;
  lengthsToStarts(cursor, size);
  for (let triplet = 0; triplet < entryCount; triplet++) {
    const step = renumbered[columns[triplet]];
    entrySource[cursor[step]] = triplet;
    entryRow[cursor[step]] = renumbered[rows[triplet]];
    cursor[step] += 1;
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
