import { Integers } from "@nadir/kernels/assembly/arrays";
import {
  create,
  filledIntegers,
  heapTop,
  integers,
  releaseTo,
  unclearedIntegers,
} from "@nadir/kernels/assembly/heap";
import { invert, lengthsToStarts } from "../indices";
import { Matrix } from "../matrix";
import { AssemblyTree } from "./assembly-tree";

/** Triplets per call of a long loop. V8 runs optimized code only from a function's next call on. */
const BATCH = 2048;

/** Where each triplet and contribution lands. A position counts a front's pivots, then its border, with no delays. */
@unmanaged
export class AssemblyMaps {
  /** The variables of each front's border, ascending. `Sections` puts stand-ins in place of some. */
  borderVariable: Integers;
  positionInParent: Integers;
  /** The entries are the triplets, renumbered into the lower triangle and grouped by the front that owns their column. */
  entryStart: Integers;
  /** An entry's place among the triplets. */
  entrySource: Integers;
  entryRow: Integers;
  entryColumn: Integers;
  /** The position of an entry's row. */
  entryPosition: Integers;
}

/** The borders while they are being filled, row by row. */
@unmanaged
class Borders {
  /** The front in which each variable is a pivot. */
  frontOf: Integers;
  /** Where each front's next row goes in the border arrays. */
  end: Integers;
  lastRow: Integers;
}

export function buildAssemblyMaps(matrix: Matrix, tree: AssemblyTree): AssemblyMaps {
  const size = matrix.size;
  const entryCount = matrix.entryCount;
  const frontCount = tree.frontCount;
  const maps = create<AssemblyMaps>();
  maps.borderVariable = unclearedIntegers(tree.borderStart[frontCount]);
  maps.positionInParent = unclearedIntegers(tree.borderStart[frontCount]);
  maps.entryStart = integers(frontCount + 2);
  maps.entrySource = unclearedIntegers(entryCount);
  maps.entryRow = unclearedIntegers(entryCount);
  maps.entryColumn = unclearedIntegers(entryCount);
  maps.entryPosition = unclearedIntegers(entryCount);

  const scratch = heapTop();
  const borders = createBorders(tree, size);
  const renumbered = invert(tree.originalIndex, size);
  const frontCursor = maps.entryStart.from(1);
  const rowCursor = integers(size + 1);
  /** Pairs of triplet and column, sorted by row. */
  const byRow = unclearedIntegers(2 * entryCount);
  for (let first = 0; first < entryCount; first += BATCH) {
    countEntries(matrix, first, renumbered, borders.frontOf, rowCursor, frontCursor);
  }
  lengthsToStarts(frontCursor, frontCount);
  lengthsToStarts(rowCursor, size);
  for (let first = 0; first < entryCount; first += BATCH)
    sortEntries(matrix, first, renumbered, rowCursor, byRow);
  // Taking rows in ascending order leaves every border sorted.
  for (let row = 0, start = 0; row < size; start = rowCursor[row++]) {
    placeRow(maps, tree, borders, row, byRow.from(2 * start), rowCursor[row] - start);
  }
  releaseTo(scratch);
  return maps;
}

function createBorders(tree: AssemblyTree, size: i32): Borders {
  const frontCount = tree.frontCount;
  const pivotStart = tree.pivotStart;
  const borders = create<Borders>();
  borders.frontOf = unclearedIntegers(size);
  borders.end = unclearedIntegers(frontCount);
  borders.lastRow = filledIntegers(frontCount, -1);
  for (let front = 0; front < frontCount; front++) {
    borders.frontOf.from(pivotStart[front]).fill(pivotStart[front + 1] - pivotStart[front], front);
    borders.end[front] = tree.borderStart[front];
  }
  return borders;
}

export function countEntries(
  matrix: Matrix,
  first: i32,
  renumbered: Integers,
  frontOf: Integers,
  inRow: Integers,
  inFront: Integers,
): void {
  const rows = matrix.rows;
  const columns = matrix.columns;
  for (let source = first, end = min(matrix.entryCount, first + BATCH); source < end; source++) {
    const one = renumbered[rows[source]];
    const other = renumbered[columns[source]];
    const row = max(one, other);
    const front = frontOf[min(one, other)];
    inRow[row] += 1;
    inFront[front] += 1;
  }
}

export function sortEntries(
  matrix: Matrix,
  first: i32,
  renumbered: Integers,
  rowCursor: Integers,
  byRow: Integers,
): void {
  const rows = matrix.rows;
  const columns = matrix.columns;
  for (let source = first, end = min(matrix.entryCount, first + BATCH); source < end; source++) {
    const one = renumbered[rows[source]];
    const other = renumbered[columns[source]];
    const at = rowCursor[max(one, other)];
    rowCursor[max(one, other)] = at + 1;
    byRow[2 * at] = source;
    byRow[2 * at + 1] = min(one, other);
  }
}

export function placeRow(
  maps: AssemblyMaps,
  tree: AssemblyTree,
  borders: Borders,
  row: i32,
  pairs: Integers,
  count: i32,
): void {
  const cursor = maps.entryStart.from(1);
  for (let at = 0; at < count; at++) {
    const column = pairs[2 * at + 1];
    const front = borders.frontOf[column];
    const entry = cursor[front];
    cursor[front] = entry + 1;
    maps.entrySource[entry] = pairs[2 * at];
    maps.entryRow[entry] = row;
    maps.entryColumn[entry] = column;
    maps.entryPosition[entry] = addToBorders(maps, tree, borders, row, front);
  }
}

/**
 * Appends `row` to the border of `first` and of its ancestors, up to the front where it is a pivot.
 * Returns its position in `first`.
 */
function addToBorders(maps: AssemblyMaps, tree: AssemblyTree, borders: Borders, row: i32, first: i32): i32 {
  const pivotStart = tree.pivotStart;
  const pivotFront = borders.frontOf[row];
  let firstPosition = 0;
  let placeInChild = -1;
  for (let front = first; ; front = tree.parentFront[front]) {
    const isNew = front !== pivotFront && borders.lastRow[front] !== row;
    // The row is the latest of every border that holds it.
    const place = borders.end[front] - i32(!isNew);
    const offset = front === pivotFront ? row : pivotStart[front + 1] + place - tree.borderStart[front];
    const position = offset - pivotStart[front];
    if (placeInChild < 0) firstPosition = position;
    else maps.positionInParent[placeInChild] = position;
    if (!isNew) break;
    borders.lastRow[front] = row;
    borders.end[front] = place + 1;
    maps.borderVariable[place] = row;
    placeInChild = place;
  }
  return firstPosition;
}
