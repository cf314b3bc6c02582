// Divides the fronts among threads. Whole subtrees go to shares, which run at once; the fronts above them follow in order.
import { Integers, Reals } from "@nadir/kernels/assembly/arrays";
import { create, integers, reals, unclearedIntegers } from "@nadir/kernels/assembly/heap";
import { AssemblyTree } from "../analysis/assembly-tree";
import { Plan } from "../analysis/plan";
import { contributionLength, headerBytes, workingBytes } from "./front";
import { createTally, Tally } from "./tally";
import { createWorker, Worker } from "./worker";

/** The processor cycles of one factorization that make a thread worth having. */
const CYCLES_PER_THREAD: f64 = 4e6;
const SHARES_PER_THREAD = 8;
/** Each share needs room for its largest front. It may always have one of this size. */
const SMALL_FRONT = 600;
/** Larger ones are shared while that room, over all shares, stays below this and twice the factor's own. */
const MOST_FRONT_BYTES: f64 = 2e8;
/** A share's arena cannot grow, so it has this many times the room that it needs without delays. */
const SLACK = 2;
/** Above this, the slack might take addresses that the factor needs. */
const MOST_SHARED_BYTES: u64 = 768 << 20;

/** The fronts from `first` up to `end` that are not on top. */
@unmanaged
export class Share {
  first: i32;
  end: i32;
  cycles: f64;
  worker: Worker;
}

@unmanaged
export class Schedule {
  /** How many threads the work can keep busy. */
  threads: i32;
  /** The first front of each front's subtree. A front's last child is just before it, and each other just before the next one's subtree. */
  subtreeStart: Integers;
  /** Nonzero for a front that no share takes. Without shares there is no array, and all are on top. */
  isOnTop: Integers;
  shareCount: i32;
  /** The costliest come first, so that threads end together. */
  shareAddress: Integers;
  /** Takes every front that the shares leave. */
  worker: Worker;

  @inline
  share(index: i32): Share {
    return changetype<Share>(this.shareAddress[index]);
  }
}

/** Allocates an arena that grows, so it comes after every other allocation. */
export function createSchedule(plan: Plan, tally: Tally, mostThreads: i32): Schedule {
  const tree = plan.tree;
  const schedule = create<Schedule>();
  schedule.threads = 1;
  schedule.subtreeStart = findSubtreeStarts(tree);
  let bytes = peakBytes(tree, schedule, 0, tree.frontCount, true);
  if (mostThreads > 1) {
    let cycles: f64 = 0;
    for (let index = 0; index < tree.frontCount; index++) cycles += frontCycles(tree, index);
    schedule.threads = max(1, min(cycles / CYCLES_PER_THREAD, mostThreads)) as i32;
    if (schedule.threads > 1 && bytes <= MOST_SHARED_BYTES) {
      formShares(tree, schedule, cycles, min(2 * (bytes as f64), MOST_FRONT_BYTES));
      bytes = peakBytes(tree, schedule, 0, tree.frontCount, true);
    }
  }
  schedule.worker = createWorker(tally, plan.size, schedule.threads, bytes, true);
  return schedule;
}

function findSubtreeStarts(tree: AssemblyTree): Integers {
  const starts = unclearedIntegers(tree.frontCount);
  for (let index = 0; index < tree.frontCount; index++) {
    let start = index;
    for (let children = tree.childCount[index]; children > 0; children--) start = starts[start - 1];
    starts[index] = start;
  }
  return starts;
}

function formShares(tree: AssemblyTree, schedule: Schedule, totalCycles: f64, frontBytes: f64): void {
  const frontCount = tree.frontCount;
  const mostShares = SHARES_PER_THREAD * schedule.threads;
  // A front and its contribution take 12 bytes for each entry of its square.
  const largestFront = max(SMALL_FRONT, sqrt(frontBytes / (12 * mostShares)) as i32);
  const cycles = markTop(tree, schedule, totalCycles / (2 * schedule.threads), largestFront);
  const isOnTop = schedule.isOnTop;
  schedule.shareAddress = unclearedIntegers(mostShares + 1);
  let first = 0;
  let gathered: f64 = 0;
  for (let index = 0; index < frontCount; index++) {
    const parent = tree.parentFront[index];
    if (!isOnTop[index] && (parent < 0 || isOnTop[parent])) gathered += cycles[index];
    if (gathered > (index + 1 < frontCount ? totalCycles / mostShares : 0)) {
      addShare(tree, schedule, first, index + 1, gathered);
      first = index + 1;
      gathered = 0;
    }
  }
}

/** Puts on top the large fronts, those whose subtrees cost more than `limit`, and their ancestors. Returns each subtree's cost. */
function markTop(tree: AssemblyTree, schedule: Schedule, limit: f64, largestFront: i32): Reals {
  const isOnTop = integers(tree.frontCount);
  const cycles = reals(tree.frontCount);
  for (let index = 0; index < tree.frontCount; index++) {
    cycles[index] += frontCycles(tree, index);
    const size = pivotCount(tree, index) + borderSize(tree, index);
    if (cycles[index] > limit || size > largestFront) isOnTop[index] = 1;
    const parent = tree.parentFront[index];
    if (parent < 0) continue;
    cycles[parent] += cycles[index];
    isOnTop[parent] |= isOnTop[index];
  }
  schedule.isOnTop = isOnTop;
  return cycles;
}

function addShare(tree: AssemblyTree, schedule: Schedule, first: i32, end: i32, cycles: f64): void {
  const share = create<Share>();
  share.first = first;
  share.end = end;
  share.cycles = cycles;
  const bytes = SLACK * peakBytes(tree, schedule, first, end, false);
  const largestFront = sqrt((bytes >> 3) as f64) as i32;
  share.worker = createWorker(createTally(), largestFront, 1, bytes, false);
  let place = schedule.shareCount++;
  for (; place > 0 && schedule.share(place - 1).cycles < cycles; place--) {
    schedule.shareAddress[place] = schedule.shareAddress[place - 1];
  }
  schedule.shareAddress[place] = changetype<i32>(share);
}

/** The most that the finished fronts, the current one and the stack take if no pivot is delayed: of those on top, or of the others. */
function peakBytes(tree: AssemblyTree, schedule: Schedule, first: i32, end: i32, ofTop: bool): u64 {
  let held: u64 = 0;
  let peak: u64 = 0;
  for (let index = first; index < end; index++) {
    if (liesOnTop(schedule, index) !== ofTop) continue;
    const pivots = pivotCount(tree, index);
    const size = pivots + borderSize(tree, index);
    peak = max(peak, held + workingBytes(size, pivots));
    held += (headerBytes(size) as u64) + 8 * (size as u64) * pivots + contributionBytes(tree, index);
    const starts = schedule.subtreeStart;
    for (let child = index - 1; child >= starts[index]; child = starts[child] - 1) {
      if (liesOnTop(schedule, child) === ofTop) held -= contributionBytes(tree, child);
    }
  }
  return peak;
}

function liesOnTop(schedule: Schedule, index: i32): bool {
  return changetype<usize>(schedule.isOnTop) === 0 || schedule.isOnTop[index] !== 0;
}

function contributionBytes(tree: AssemblyTree, index: i32): u64 {
  return 8 * (contributionLength(borderSize(tree, index)) as u32 as u64);
}

/** A rough cost: of the front itself, its pivots, its assembly and its multiplications. */
function frontCycles(tree: AssemblyTree, index: i32): f64 {
  const pivots = pivotCount(tree, index) as f64;
  const border = borderSize(tree, index) as f64;
  const size = pivots + border;
  return 150 + 60 * pivots + 2 * size * size + 0.25 * pivots * (border * size + (pivots * pivots) / 3);
}

function pivotCount(tree: AssemblyTree, index: i32): i32 {
  return tree.pivotStart[index + 1] - tree.pivotStart[index];
}

function borderSize(tree: AssemblyTree, index: i32): i32 {
  return tree.borderStart[index + 1] - tree.borderStart[index];
}
