import { NO_INTEGERS, Reals } from "@nadir/kernels/assembly/arrays";
import { borderStart, childCount, frontCount, parentFront, pivotStart } from "../analysis/assembly-tree";
import { integers } from "../heap";
import { size } from "../matrix";
import { createArena, emptyArena, factorEnd, keepFactorUpTo, makeRoom } from "./arena";
import { assembleChild, assembleOriginal, pushContribution } from "./assemble-front";
import { factorFront } from "./factor-front";
import { Front, headerBytes } from "./front";
import { resetPivots } from "./pivots";
import { loadUpdates, saveUpdates } from "./rounding";

/** Vector loops may run this many bytes past the end of a front. */
const OVERRUN = 64;

/** How often a pivot was passed to a parent front. */
export let delayCount = 0;
export let factorEntries: f64 = 0;
export let largestFront = 0;
/** Candidates that not even a root could eliminate, as happens after an overflow. */
export let strandedCount = 0;

let frontAddress = NO_INTEGERS;
let delayedInto = NO_INTEGERS;
/** The fronts whose contributions are on the stack. */
let waiting = NO_INTEGERS;
let waitingCount = 0;
let scratch = NO_INTEGERS;

export function frontAt(index: i32): Front {
  return changetype<Front>(frontAddress[index]);
}

/** Allocates the arena, so it comes after every other allocation. */
export function createFronts(): void {
  frontAddress = integers(frontCount);
  delayedInto = integers(frontCount);
  waiting = integers(frontCount);
  scratch = integers(size);
  let kept: u64 = 0;
  let peak: u64 = 0;
  for (let index = 0; index < frontCount; index++) {
    const pivots = pivotStart[index + 1] - pivotStart[index];
    const frontSize = pivots + borderStart[index + 1] - borderStart[index];
    peak = max(peak, kept + workingBytes(frontSize, pivots));
    kept += (headerBytes(frontSize) as u64) + 8 * (frontSize as u64) * pivots;
  }
  createArena(peak);
}

/** The front, and after it either its unscaled pivot columns or its contribution block. */
function workingBytes(frontSize: i32, candidates: i32): u64 {
  const columns = (frontSize as u64) + max(candidates, (frontSize >> 1) + 1);
  return (headerBytes(frontSize) as u64) + 8 * (frontSize as u64) * columns + OVERRUN;
}

export function factorFronts(threshold: f64): void {
  emptyArena();
  resetPivots();
  delayedInto.fill(frontCount, 0);
  waitingCount = 0;
  delayCount = 0;
  factorEntries = 0;
  largestFront = 0;
  strandedCount = 0;
  for (let index = 0; index < frontCount; index++) processFront(index, threshold);
}

export function processFront(index: i32, threshold: f64): void {
  const delayed = delayedInto[index];
  const candidates = delayed + pivotStart[index + 1] - pivotStart[index];
  const frontSize = candidates + borderStart[index + 1] - borderStart[index];
  makeRoom(workingBytes(frontSize, candidates));
  const front = changetype<Front>(factorEnd);
  frontAddress[index] = factorEnd as i32;
  front.size = frontSize;
  front.candidates = candidates;
  front.matrix = changetype<Reals>(factorEnd + headerBytes(frontSize));

  assembleOriginal(front, index, delayed);
  for (let children = childCount[index], place = 0; children > 0; children--) {
    const child = waiting[--waitingCount];
    place = assembleChild(front, delayed, place, frontAt(child), child, scratch);
  }
  loadUpdates(front);
  factorFront(front, threshold, front.column(frontSize));
  saveUpdates(front);

  const eliminated = front.eliminated;
  const parent = parentFront[index];
  if (parent >= 0) {
    pushContribution(front);
    waiting[waitingCount++] = index;
    delayedInto[parent] += candidates - eliminated;
    delayCount += candidates - eliminated;
  } else {
    strandedCount += candidates - eliminated;
  }
  keepFactorUpTo(front.column(eliminated).address(0));
  factorEntries += (eliminated * frontSize - ((eliminated * (eliminated - 1)) >> 1)) as f64;
  largestFront = max(largestFront, frontSize);
}
