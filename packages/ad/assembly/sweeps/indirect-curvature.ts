// The Hessian's part Gᵀ·W·G, where W holds the second derivatives that involve an intermediate and G the
// quantities' gradients. It is formed row by row as (Gᵀ·W)·G, so nothing is stored per product.
import { NO_INTEGERS, NO_REALS, Reals } from "@nadir/kernels/assembly/arrays";
import { firstRow, variableCount } from "../graph/lay-out";
import { checkSize, create, integers, reals } from "../support/heap";
import { IndexedMatrix } from "../support/indexed-matrix";
import { List } from "../support/list";
import { Pattern } from "../support/merge-entries";
import { times } from "../support/times";
import { gradientBegin, gradientColumns, gradientEnd } from "./gradient-pattern";
import { gradientEntries } from "./gradients";

let couplings = changetype<IndexedMatrix>(0);
let transposed = changetype<IndexedMatrix>(0);
/** By row: the Hessian's entries that it reaches. */
let targetStart = NO_INTEGERS;
let targets = changetype<List<i32>>(0);
let hessianColumns = changetype<List<i32>>(0);
/** One row of Gᵀ·W by quantity, with the list of the quantities in it, and one row of the result. */
let mixed = NO_REALS;
let listed = NO_INTEGERS;
let isListed = NO_INTEGERS;
let sums = NO_REALS;

/** `rows` and `columns` list the entries that `known` has among the variables; new ones are appended. */
export function planIndirectCurvature(
  matrix: IndexedMatrix,
  known: Pattern,
  rows: List<i32>,
  columns: List<i32>,
): void {
  couplings = matrix;
  couplings.finish(firstRow);
  transposed = IndexedMatrix.empty();
  for (let quantity = 0; quantity < firstRow; quantity++) {
    if (couplings.start[quantity] === couplings.start[quantity + 1]) continue;
    checkDensestBlock(quantity);
    for (let entry = gradientBegin[quantity]; entry < gradientEnd[quantity]; entry++) {
      transposed.add(gradientColumns[entry], quantity, entry);
    }
  }
  transposed.finish(firstRow);
  mixed = reals(firstRow);
  listed = integers(firstRow);
  isListed = integers(firstRow);
  sums = reals(variableCount);
  hessianColumns = columns;
  findTargets(known, rows, columns);
}

/** `weights` holds the numbers of W. */
export function addIndirectCurvature(hessian: Reals, weights: Reals): void {
  for (let row = 0; row < variableCount; row++) {
    if (targetStart[row] === targetStart[row + 1]) continue;
    for (let at = mixRow(row, weights) - 1; at >= 0; at--) {
      const quantity = listed[at];
      const factor = mixed[quantity];
      for (let entry = gradientBegin[quantity], end = gradientEnd[quantity]; entry < end; entry++) {
        const column = gradientColumns[entry];
        if (column <= row) sums[column] += times(factor, gradientEntries[entry]);
      }
    }
    for (let at = targetStart[row]; at < targetStart[row + 1]; at++) {
      const target = targets[at];
      const column = hessianColumns[target];
      hessian[target] += sums[column];
      sums[column] = 0;
    }
  }
}

/** Lists the quantities in a row of Gᵀ·W and returns their count. Given `weights`, it also computes the row. */
function mixRow(row: i32, weights: Reals): i32 {
  const columns = couplings.columns;
  const sources = couplings.sources;
  let count = 0;
  for (let at = transposed.start[row]; at < transposed.start[row + 1]; at++) {
    const quantity = transposed.columns[at];
    const factor = gradientEntries[transposed.sources[at]];
    for (let entry = couplings.start[quantity], end = couplings.start[quantity + 1]; entry < end; entry++) {
      const other = columns[entry];
      if (!isListed[other]) {
        isListed[other] = 1;
        listed[count++] = other;
        mixed[other] = 0;
      }
      if (weights !== NO_REALS) mixed[other] += times(factor, weights[sources[entry]]);
    }
  }
  for (let at = 0; at < count; at++) isListed[listed[at]] = 0;
  return count;
}

function findTargets(known: Pattern, rows: List<i32>, columns: List<i32>): void {
  targetStart = integers(variableCount + 1);
  targets = create<List<i32>>();
  const takenBy = integers(variableCount);
  const knownEntry = integers(variableCount);
  takenBy.fill(variableCount, -1);
  knownEntry.fill(variableCount, -1);
  for (let row = 0; row < variableCount; row++) {
    for (let at = known.start[row]; at < known.start[row + 1]; at++) knownEntry[known.columns[at]] = at;
    for (let at = mixRow(row, NO_REALS) - 1; at >= 0; at--) {
      for (let entry = gradientBegin[listed[at]], end = gradientEnd[listed[at]]; entry < end; entry++) {
        const column = gradientColumns[entry];
        if (column > row || takenBy[column] === row) continue;
        takenBy[column] = row;
        if (knownEntry[column] >= known.start[row]) {
          targets.push(knownEntry[column]);
        } else {
          targets.push(rows.length);
          rows.push(row);
          columns.push(column);
        }
      }
    }
    targetStart[row + 1] = targets.length;
    checkSize(targets.length);
  }
}

/** Refuses the square of a huge sum at once, before memory fills. */
function checkDensestBlock(quantity: i32): void {
  const length = (gradientEnd[quantity] - gradientBegin[quantity]) as i64;
  for (let entry = couplings.start[quantity]; entry < couplings.start[quantity + 1]; entry++) {
    const other = couplings.columns[entry];
    checkSize((length * (gradientEnd[other] - gradientBegin[other])) / 2);
  }
}
