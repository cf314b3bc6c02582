import { Integers, NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { filledIntegers, integers } from "../heap";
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
  const firstInRow = filledIntegers(size, -1);
  const nextInRow = integers(entryCount);
  const cursor = entryStart.from(1);
  for (let source = entryCount - 1; source >= 0; source--) {
    const first = renumbered[rows[source]];
    const second = renumbered[columns[source]];
    nextInRow[source] = firstInRow[max(first, second)];
    firstInRow[max(first, second)] = source;
    cursor[frontOf[min(first, second)]] += 1;
  }
  lengthsToStarts(cursor, frontCount);
  // Taking rows in ascending order leaves every border sorted.
  for (let row = 0; row < size; row++) placeRow(row, firstInRow[row], nextInRow, renumbered);
}

export function placeRow(row: i32, first: i32, nextInRow: Integers, renumbered: Integers): void {
  const cursor = entryStart.from(1);
  for (let source = first; source >= 0; source = nextInRow[source]) {
    const column = min(renumbered[rows[source]], renumbered[columns[source]]);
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
