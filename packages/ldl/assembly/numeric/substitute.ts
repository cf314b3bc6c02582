import { Integers, Reals } from "@nadir/kernels/assembly/arrays";
import { create, unclearedReals } from "@nadir/kernels/assembly/heap";
import { shareOut } from "@nadir/kernels/assembly/team";
import { Plan } from "../analysis/plan";
import { Factor } from "./factor";
import { Front } from "./front";
import { Job } from "./jobs";
import { liesOnTop, Schedule } from "./schedule";

/** What a solve reads, and its two vectors. */
@unmanaged
export class Substitution {
  plan: Plan;
  scales: Reals;
  factor: Factor;
  /** Set once it exists, as it is allocated last. */
  schedule: Schedule;
  y: Reals;
  x: Reals;
}

export function createSubstitution(plan: Plan, scales: Reals, factor: Factor): Substitution {
  const job = create<Substitution>();
  job.plan = plan;
  job.scales = scales;
  job.factor = factor;
  job.y = unclearedReals(plan.size);
  job.x = unclearedReals(plan.size);
  return job;
}

/** Overwrites b with S·L⁻ᵀ·D⁻¹·L⁻¹·S·b, where S = diag(scales). */
export function substitute(job: Substitution, vector: Reals): void {
  const plan = job.plan;
  const scales = job.scales;
  const factor = job.factor;
  const schedule = job.schedule;
  const count = plan.size;
  const frontCount = plan.tree.frontCount;
  const original = plan.tree.originalIndex;
  const y = job.y;
  const x = job.x;
  for (let row = 0; row < count; row++) y[row] = vector[original[row]] * scales[row];
  for (let index = 0; index < frontCount; index++) forward(factor.front(index), y);
  const inverseDiagonal = factor.inverseDiagonal;
  const inverseCoupling = factor.inverseCoupling;
  const partner = factor.partner;
  for (let row = 0; row < count; row++) {
    x[row] = inverseDiagonal[row] * y[row] + inverseCoupling[row] * y[partner[row]];
  }
  for (let index = frontCount - 1; index >= 0; index--) {
    if (liesOnTop(schedule, index)) backward(factor.front(index), x);
  }
  if (schedule.shareCount > 0) shareOut(Job.BackwardSweep, changetype<usize>(job), schedule.shareCount);
  for (let row = 0; row < count; row++) vector[original[row]] = x[row] * scales[row];
}

/** Going backward, a front writes only its own pivots and reads those of its ancestors, so subtrees do not meet. */
export function sweepShare(job: Substitution, part: i32): void {
  const share = job.schedule.share(part);
  const isOnTop = job.schedule.isOnTop;
  for (let index = share.end - 1; index >= share.first; index--) {
    if (!isOnTop[index]) backward(job.factor.front(index), job.x);
  }
}

// Both sweeps take two columns and two rows at a time.
export function forward(front: Front, y: Reals): void {
  const end = front.size;
  const eliminated = front.eliminated;
  const variables = front.variables;
  let column = front.matrix;
  let step = 0;
  for (; step + 1 < eliminated; step += 2) {
    const next = column.from(end);
    const first = y[variables[step]];
    const second = y[variables[step + 1]] - column[step + 1] * first;
    y[variables[step + 1]] = second;
    let row = step + 2;
    if (end & 1) {
      const variable = variables[row];
      y[variable] -= column[row] * first + next[row] * second;
      row++;
    }
    const firsts = f64x2.splat(first);
    const seconds = f64x2.splat(second);
    for (; row < end; row += 2) {
      const terms = f64x2.add(
        f64x2.mul(v128.load(column.address(row)), firsts),
        f64x2.mul(v128.load(next.address(row)), seconds),
      );
      const upper = y.address(variables[row]);
      const lower = y.address(variables[row + 1]);
      const result = f64x2.sub(v128.load64_lane(lower, v128.load64_zero(upper), 1), terms);
      v128.store64_lane(upper, result, 0);
      v128.store64_lane(lower, result, 1);
    }
    column = next.from(end);
  }
  if (step === eliminated) return;
  const last = y[variables[step]];
  for (let row = step + 1; row < end; row++) {
    const variable = variables[row];
    y[variable] -= column[row] * last;
  }
}

export function backward(front: Front, x: Reals): void {
  const end = front.size;
  const variables = front.variables;
  let step = front.eliminated;
  if (step & 1) {
    const column = front.column(--step);
    let sum: f64 = 0;
    for (let row = end - 1; row > step; row--) sum += column[row] * x[variables[row]];
    x[variables[step]] -= sum;
  }
  for (step -= 2; step >= 0; step -= 2) {
    const column = front.column(step);
    const next = column.from(end);
    let firstSums = f64x2.splat(0);
    let secondSums = firstSums;
    for (let row = end - 2; row > step + 1; row -= 2) {
      const known = gatherTwo(x, variables.from(row));
      firstSums = f64x2.add(firstSums, f64x2.mul(v128.load(column.address(row)), known));
      secondSums = f64x2.add(secondSums, f64x2.mul(v128.load(next.address(row)), known));
    }
    let firstSum = f64x2.extract_lane(firstSums, 0) + f64x2.extract_lane(firstSums, 1);
    let secondSum = f64x2.extract_lane(secondSums, 0) + f64x2.extract_lane(secondSums, 1);
    if (end & 1) {
      const known = x[variables[step + 2]];
      firstSum += column[step + 2] * known;
      secondSum += next[step + 2] * known;
    }
    const second = x[variables[step + 1]] - secondSum;
    x[variables[step + 1]] = second;
    x[variables[step]] -= firstSum + column[step + 1] * second;
  }
}

function gatherTwo(source: Reals, indices: Integers): v128 {
  return v128.load64_lane(source.address(indices[1]), v128.load64_zero(source.address(indices[0])), 1);
}
