import { Integers, NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { filledIntegers, integers } from "../heap";
import { size } from "../matrix";
import { columnCount, parentStep } from "./elimination-tree";
import { lengthsToStarts } from "./graph";

// Rough costs in processor cycles, which decide whether a child front is merged into its parent.
const FRONT_COST: f64 = 40;
const CONTRIBUTION_COST: f64 = 1.5;
const ENTRY_COST: f64 = 12;
const UPDATE_COST: f64 = 0.25;

// Fronts are numbered in postorder, and variables are renumbered so that each front's pivots are consecutive.
export let frontCount = 0;
/** The caller's index of each renumbered variable. */
export let originalIndex = NO_INTEGERS;
export let pivotStart = NO_INTEGERS;
/** Where each front's border, the rows below its pivots, starts in the border arrays. */
export let borderStart = NO_INTEGERS;
export let parentFront = NO_INTEGERS;
export let childCount = NO_INTEGERS;

/** Groups the steps of the elimination tree into relaxed supernodes. */
export function buildAssemblyTree(order: Integers, opensPair: Integers): void {
  const pivots = filledIntegers(size, 1);
  const topStep = amalgamate(pivots, opensPair);
  const frontOf = numberInPostorder(topStep);
  pivotStart = integers(frontCount + 2);
  borderStart = integers(frontCount + 1);
  parentFront = integers(frontCount);
  childCount = filledIntegers(frontCount, 0);
  const cursor = pivotStart.from(1);
  for (let step = 0; step < size; step++) {
    if (topStep[step] !== step) continue;
    const front = frontOf[step];
    const parent = parentStep[step] < 0 ? -1 : frontOf[topStep[parentStep[step]]];
    cursor[front] = pivots[step];
    borderStart[front] = columnCount[step];
    parentFront[front] = parent;
    if (parent >= 0) childCount[parent] += 1;
  }
  pivotStart[0] = 0;
  lengthsToStarts(cursor, frontCount);
  lengthsToStarts(borderStart, frontCount);
  originalIndex = integers(size);
  for (let step = 0; step < size; step++) {
    const front = frontOf[topStep[step]];
    originalIndex[cursor[front]] = order[step];
    cursor[front] += 1;
  }
}

/** Returns the last step of each step's front, and leaves the front's pivot count there in `pivots`. */
function amalgamate(pivots: Integers, opensPair: Integers): Integers {
  const topStep = integers(size);
  for (let step = 0; step < size; step++) {
    const parent = parentStep[step];
    const merges =
      parent >= 0 &&
      (opensPair[step] !== 0 ||
        isWorthMerging(pivots[step], columnCount[step], pivots[parent] + columnCount[parent]));
    if (merges) pivots[parent] += pivots[step];
    topStep[step] = merges ? parent : step;
  }
  for (let step = size - 1; step >= 0; step--) topStep[step] = topStep[topStep[step]];
  return topStep;
}

function isWorthMerging(pivots: f64, border: f64, parentSize: f64): bool {
  const addedZeros = pivots * (parentSize - border);
  const added = addedZeros * (ENTRY_COST + UPDATE_COST * (pivots + border + parentSize));
  return added <= FRONT_COST + CONTRIBUTION_COST * border * border;
}

/** Gives each subtree a range of numbers, from the roots down; its root takes the last. */
function numberInPostorder(topStep: Integers): Integers {
  const subtreeSize = filledIntegers(size, 1);
  for (let step = 0; step < size; step++) {
    if (topStep[step] !== step || parentStep[step] < 0) continue;
    subtreeSize[topStep[parentStep[step]]] += subtreeSize[step];
  }
  const frontOf = integers(size);
  const unusedEnd = integers(size);
  frontCount = 0;
  for (let step = size - 1; step >= 0; step--) {
    if (topStep[step] !== step) continue;
    if (parentStep[step] < 0) {
      frontCount += subtreeSize[step];
      frontOf[step] = frontCount - 1;
    } else {
      const parent = topStep[parentStep[step]];
      frontOf[step] = unusedEnd[parent] - 1;
      unusedEnd[parent] -= subtreeSize[step];
    }
    unusedEnd[step] = frontOf[step];
  }
  return frontOf;
}
