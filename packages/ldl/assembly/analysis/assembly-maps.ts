import { Integers, NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { filledIntegers, integers, releaseTo } from "../heap";
import { columns, entryCount, rows, size } from "../matrix";
import { borderStart, frontCount, originalIndex, parentFront, pivotStart } from "./assembly-tree";
import { invert } from "./elimination-tree";
import { lengthsToStarts } from "./graph";

// A position counts a front's pivots and then its border, as if no pivot were delayed.
/** The variables of each front's border, ascending. */
export let borderVariable = NO_INTEGERS;
export let positionInParent = NO_INTEGERS;

// The triplets, renumbered into the lower triangle and grouped by the front that owns their column.
export let entryStart = NO_INTEGERS;
export let entrySource = NO_INTEGERS;
export let entryRow = NO_INTEGERS;
export let entryColumn = NO_INTEGERS;
export let entryPosition = NO_INTEGERS;

/** Triplets per call of a loop that should be optimized before it is through. */
const BATCH = 2048;

let frontOf = NO_INTEGERS;
let borderEnd = NO_INTEGERS;
let lastBorderRow = NO_INTEGERS;

/** Works out, once, where every triplet and every contribution lands. */
export function buildAssemblyMaps(): void {
  borderVariable = integers(borderStart[frontCount]);
  positionInParent = integers(borderStart[frontCount]);
  entryStart = filledIntegers(frontCount + 2, 0);
  entrySource = integers(entryCount);
  entryRow = integers(entryCount);
  entryColumn = integers(entryCount);
  entryPosition = integers(entryCount);
  frontOf = integers(size);
  borderEnd = integers(frontCount);
  lastBorderRow = filledIntegers(frontCount, -1);
  for (let front = 0; front < frontCount; front++) {
    frontOf.from(pivotStart[front]).fill(pivotStart[front + 1] - pivotStart[front], front);
    borderEnd[front] = borderStart[front];
  }

  const renumbered = invert(originalIndex);
  const rowCursor = filledIntegers(size + 1, 0);
  /** Pairs of triplet and column, sorted by row. */
  const byRow = integers(2 * (entryCount as i64));
  for (let first = 0; first < entryCount; first += BATCH) countEntries(first, renumbered, rowCursor);
  lengthsToStarts(entryStart.from(1), frontCount);
  lengthsToStarts(rowCursor, size);
  for (let first = 0; first < entryCount; first += BATCH) sortEntries(first, renumbered, rowCursor, byRow);
  // Taking rows in ascending order leaves every border sorted.
  for (let row = 0, start = 0; row < size; start = rowCursor[row++]) {
    placeRow(row, byRow.from(2 * start), rowCursor[row] - start);
  }
  releaseTo(changetype<usize>(frontOf));
}

export function countEntries(first: i32, renumbered: Integers, inRow: Integers): void {
  const inFront = entryStart.from(1);
  for (let source = first, end = min(entryCount, first + BATCH); source < end; source++) {
    const one = renumbered[rows[source]];
    const other = renumbered[columns[source]];
    const row = max(one, other);
    const front = frontOf[min(one, other)];
    inRow[row] += 1;
    inFront[front] += 1;
  }
}

export function sortEntries(first: i32, renumbered: Integers, rowCursor: Integers, byRow: Integers): void {
  for (let source = first, end = min(entryCount, first + BATCH); source < end; source++) {
    const one = renumbered[rows[source]];
    const other = renumbered[columns[source]];
    const at = rowCursor[max(one, other)];
    rowCursor[max(one, other)] = at + 1;
    byRow[2 * at] = source;
    byRow[2 * at + 1] = min(one, other);
  }
}

export function placeRow(row: i32, pairs: Integers, count: i32): void {
  const cursor = entryStart.from(1);
  for (let at = 0; at < count; at++) {
    const source = pairs[2 * at];
    const column = pairs[2 * at + 1];
    const front = frontOf[column];
    addToBorders(row, front);
    const entry = cursor[front];
    cursor[front] = entry + 1;
    entrySource[entry] = source;
    entryRow[entry] = row;
    entryColumn[entry] = column;
    entryPosition[entry] = positionOf(row, front);
  }
}

/** Appends `row` to the border of `first` and of its ancestors, up to the front where it is a pivot. */
function addToBorders(row: i32, first: i32): void {
  let waiting = -1;
  for (let front = first; ; front = parentFront[front]) {
    const isNew = front !== frontOf[row] && lastBorderRow[front] !== row;
    if (isNew) {
      lastBorderRow[front] = row;
      borderVariable[borderEnd[front]] = row;
      borderEnd[front] += 1;
    }
    if (waiting >= 0) positionInParent[waiting] = positionOf(row, front);
    if (!isNew) return;
    waiting = borderEnd[front] - 1;
  }
}

/** The position of `row`, which is a pivot of the front or the latest row of its border. */
function positionOf(row: i32, front: i32): i32 {
  if (front === frontOf[row]) return row - pivotStart[front];
  return pivotStart[front + 1] - pivotStart[front] + borderEnd[front] - 1 - borderStart[front];
}
