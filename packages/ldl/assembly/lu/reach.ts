// The pattern of one column of the factors: the rows that its entries reach through the columns of L so far
// (Gilbert and Peierls, 1988).
import { NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { integers } from "../heap";
import { size } from "../matrix";
import { entryRow, entryStart, lowerStart, rowAt, stepOf, stepStart } from "./factors";

/** Filled from the back, so that a row stands before all that it updates. */
export let reached = NO_INTEGERS;
let reachedBy = NO_INTEGERS;
let path = NO_INTEGERS;
let resumeAt = NO_INTEGERS;

export function allocateSearch(): void {
  reached = integers(size);
  reachedBy = integers(size);
  path = integers(size);
  resumeAt = integers(size);
}

export function resetSearch(): void {
  reachedBy.fill(size, -1);
}

export function isReached(row: i32, step: i32): bool {
  return reachedBy[row] === step;
}

/** Gives the position of the pattern's first row in `reached`. */
export function findPattern(step: i32): i32 {
  let first = size;
  for (let at = entryStart[step], end = entryStart[step + 1]; at < end; at++) {
    const row = entryRow[at];
    if (!isReached(row, step)) first = searchFrom(row, step, first);
  }
  return first;
}

function searchFrom(root: i32, step: i32, filledFrom: i32): i32 {
  let first = filledFrom;
  let depth = 0;
  path[0] = root;
  while (depth >= 0) {
    const row = path[depth];
    const pivotStep = stepOf[row];
    let record = 0;
    let end = 0;
    if (pivotStep >= 0) {
      record = isReached(row, step) ? resumeAt[depth] : lowerStart[pivotStep];
      end = stepStart[pivotStep + 1];
    }
    reachedBy[row] = step;
    while (record < end && isReached(rowAt(record), step)) record++;
    if (record < end) {
      resumeAt[depth] = record + 1;
      path[++depth] = rowAt(record);
    } else {
      reached[--first] = row;
      depth--;
    }
  }
  return first;
}
