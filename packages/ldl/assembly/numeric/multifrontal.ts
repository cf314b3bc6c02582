// A front reads only its own entries and its children's blocks, in a fixed order. So it does not matter which thread factors it.
import { Reals } from "@nadir/kernels/assembly/arrays";
import { create } from "@nadir/kernels/assembly/heap";
import { shareOut } from "@nadir/kernels/assembly/team";
import { Plan } from "../analysis/plan";
import { assembleChild, assembleOriginal, pushContribution } from "./assemble-front";
import { Factor } from "./factor";
import { factorFront } from "./factor-front";
import { contributionLength, Front, headerBytes, workingBytes } from "./front";
import { Job } from "./jobs";
import { clearUpdates } from "./rounding";
import { createSchedule, Schedule } from "./schedule";
import { Tally } from "./tally";
import { Worker } from "./worker";

/** What all the workers of a factorization have in common. */
@unmanaged
export class Multifrontal {
  plan: Plan;
  factor: Factor;
  schedule: Schedule;
  /** In the order of the plan's entries. */
  values: Reals;
  threshold: f64;
}

/** It comes after every other allocation, as its schedule does. Factorizations report to `tally`. */
export function createMultifrontal(plan: Plan, factor: Factor, tally: Tally, mostThreads: i32): Multifrontal {
  const job = create<Multifrontal>();
  job.plan = plan;
  job.factor = factor;
  job.schedule = createSchedule(plan, tally, mostThreads);
  return job;
}

export function factorFronts(job: Multifrontal, values: Reals, threshold: f64): void {
  const frontCount = job.plan.tree.frontCount;
  const frontAddress = job.factor.frontAddress;
  const schedule = job.schedule;
  const worker = schedule.worker;
  job.values = values;
  job.threshold = threshold;
  memory.fill(changetype<usize>(frontAddress), 0, (frontCount as usize) << 2);
  worker.reset();
  if (schedule.shareCount > 0) shareOut(Job.Fronts, changetype<usize>(job), schedule.shareCount);
  for (let index = 0; index < schedule.shareCount; index++)
    worker.tally.add(schedule.share(index).worker.tally);
  for (let index = 0; index < frontCount; index++) {
    if (frontAddress[index] === 0) processFront(job, worker, index);
  }
}

/** If delayed pivots fill the share's arena, it leaves its other fronts to the worker on top. */
export function factorShare(job: Multifrontal, part: i32): void {
  const share = job.schedule.share(part);
  const isOnTop = job.schedule.isOnTop;
  share.worker.reset();
  for (let index = share.first; index < share.end; index++) {
    if (!isOnTop[index] && !processFront(job, share.worker, index)) return;
  }
}

/** Assembles and factors a front whose children are done. False, with nothing changed, if the worker has no room for it. */
export function processFront(job: Multifrontal, worker: Worker, index: i32): bool {
  const plan = job.plan;
  const factor = job.factor;
  const tree = plan.tree;
  const arena = worker.arena;
  const pivotStart = tree.pivotStart;
  const borderStart = tree.borderStart;
  const starts = job.schedule.subtreeStart;
  const first = starts[index];
  let delayed = 0;
  for (let child = index - 1; child >= first; child = starts[child] - 1) {
    delayed += factor.front(child).candidates - factor.front(child).eliminated;
  }
  const candidates = delayed + pivotStart[index + 1] - pivotStart[index];
  const frontSize = candidates + borderStart[index + 1] - borderStart[index];
  if (!arena.makeRoom(workingBytes(frontSize, candidates))) return false;
  const address = arena.factorEnd;
  const front = changetype<Front>(address);
  factor.frontAddress[index] = address as i32;
  front.size = frontSize;
  front.candidates = candidates;
  front.matrix = changetype<Reals>(address + headerBytes(frontSize));

  assembleOriginal(plan, job.values, front, index, delayed);
  clearUpdates(worker.rounding, frontSize);
  for (let child = index - 1, place = 0; child >= first; child = starts[child] - 1) {
    const childFront = factor.front(child);
    const block = arena.holds(changetype<usize>(childFront))
      ? arena.pop(contributionLength(childFront.size - childFront.eliminated))
      : changetype<Reals>(factor.contributionAddress[child]);
    const positions = plan.maps.positionInParent.from(borderStart[child]);
    place = assembleChild(worker, front, delayed, place, childFront, positions, block);
  }
  factorFront(factor, worker, front, job.threshold, front.column(frontSize));

  const tally = worker.tally;
  const eliminated = front.eliminated;
  if (tree.parentFront[index] >= 0) {
    factor.contributionAddress[index] = changetype<i32>(pushContribution(worker, front));
    tally.delayCount += candidates - eliminated;
  } else {
    tally.strandedCount += candidates - eliminated;
  }
  arena.factorEnd = front.column(eliminated).address(0);
  tally.frontCount++;
  tally.factorEntries += (eliminated * frontSize - ((eliminated * (eliminated - 1)) >> 1)) as f64;
  tally.largestFront = max(tally.largestFront, frontSize);
  return true;
}
