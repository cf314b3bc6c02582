import { Integers, NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { filledIntegers, integers } from "../heap";
import { size } from "../matrix";
import { neighbourStart, neighbours } from "./graph";

// Both are indexed by step of the elimination order. A root's parent is -1.
export let parentStep = NO_INTEGERS;
/** The nonzeros below the diagonal in each column of L. */
export let columnCount = NO_INTEGERS;

export function invert(permutation: Integers): Integers {
  const inverse = integers(size);
  for (let index = 0; index < size; index++) inverse[permutation[index]] = index;
  return inverse;
}

export function buildEliminationTree(order: Integers): void {
  const stepOf = invert(order);
  const reachedBy = integers(size);
  parentStep = filledIntegers(size, -1);
  columnCount = filledIntegers(size, 0);
  for (let step = 0; step < size; step++) addRow(step, order[step], stepOf, reachedBy);
}

/** A row of L is the union of the tree paths that start at the row's entries in A. */
export function addRow(step: i32, node: i32, stepOf: Integers, reachedBy: Integers): void {
  const parents = parentStep;
  const counts = columnCount;
  reachedBy[step] = step;
  for (let at = neighbourStart[node], end = neighbourStart[node + 1]; at < end; at++) {
    let column = stepOf[neighbours[at]];
    if (column > step) continue;
    for (; reachedBy[column] !== step; column = parents[column]) {
      reachedBy[column] = step;
      counts[column] += 1;
      if (parents[column] < 0) parents[column] = step;
    }
  }
}
