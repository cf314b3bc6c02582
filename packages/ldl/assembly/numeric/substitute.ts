import { Integers, Reals } from "@nadir/kernels/assembly/arrays";
import { create, unclearedReals } from "@nadir/kernels/assembly/heap";
import { shareOut } from "@nadir/kernels/assembly/team";
import { Plan } from "../analysis/plan";
import { Factor } from "./factor";
import { Front } from "./front";
import { Job } from "./jobs";

/** What a solve reads, and its two vectors. */
@unmanaged
export class Substitution {
  plan: Plan;
  scales: Reals;
  factor: Factor;
  isShared: bool;
  /** The caller's right-hand side, and then the solution. */
  vector: Reals;
  /** By variable, and then by stand-in. */
  y: Reals;
  x: Reals;
}

export function createSubstitution(plan: Plan, scales: Reals, factor: Factor): Substitution {
  const job = create<Substitution>();
  job.plan = plan;
  job.scales = scales;
  job.factor = factor;
  const length = plan.size + plan.sections.standInStart[plan.sections.count];
  job.y = unclearedReals(length);
  job.x = unclearedReals(length);
  return job;
}

/** Overwrites b with S·L⁻ᵀ·D⁻¹·L⁻¹·S·b, where S = diag(scales). */
export function substitute(job: Substitution, vector: Reals): void {
  const sections = job.plan.sections;
  const factor = job.factor;
  const y = job.y;
  job.vector = vector;
  if (job.isShared) shareOut(Job.ForwardSweep, changetype<usize>(job), sections.count);
  else for (let section = 0; section < sections.count; section++) sweepForward(job, section);

  const standIns = y.from(job.plan.size);
  for (let at = 0, end = sections.standInStart[sections.count]; at < end; at++) {
    y[sections.variableOf[at]] += standIns[at];
  }
  for (let at = 0; at < sections.topCount; at++) {
    const front = factor.front(sections.topFronts[at]);
    forward(front, y);
    for (let step = 0; step < front.eliminated; step++) factor.divide(front.variables[step], y, job.x);
  }
  for (let at = sections.topCount - 1; at >= 0; at--) backward(factor.front(sections.topFronts[at]), job.x);

  if (job.isShared) shareOut(Job.BackwardSweep, changetype<usize>(job), sections.count);
  else for (let section = 0; section < sections.count; section++) sweepBackward(job, section);
}

/** Takes a section's rows from b to D⁻¹·L⁻¹·S·b. Those that are pivots on top, delayed ones too, are divided again later. */
export function sweepForward(job: Substitution, section: i32): void {
  const sections = job.plan.sections;
  const tree = job.plan.tree;
  const first = sections.frontStart[section];
  const end = sections.frontStart[section + 1];
  const firstRow = tree.pivotStart[first];
  const endRow = tree.pivotStart[end];
  const original = tree.originalIndex;
  const isOnTop = sections.isOnTop;
  const factor = job.factor;
  const vector = job.vector;
  const scales = job.scales;
  const y = job.y;
  const x = job.x;
  const firstStandIn = sections.standInStart[section];
  y.from(job.plan.size + firstStandIn).clear(sections.standInStart[section + 1] - firstStandIn);
  for (let row = firstRow; row < endRow; row++) y[row] = vector[original[row]] * scales[row];
  for (let index = first; index < end; index++) if (!isOnTop[index]) forward(factor.front(index), y);
  for (let row = firstRow; row < endRow; row++) factor.divide(row, y, x);
}

/** Takes a section's rows to the solution, once the fronts on top are done. */
export function sweepBackward(job: Substitution, section: i32): void {
  const sections = job.plan.sections;
  const tree = job.plan.tree;
  const first = sections.frontStart[section];
  const end = sections.frontStart[section + 1];
  const original = tree.originalIndex;
  const isOnTop = sections.isOnTop;
  const factor = job.factor;
  const vector = job.vector;
  const scales = job.scales;
  const x = job.x;
  const standIns = x.from(job.plan.size);
  for (let at = sections.standInStart[section]; at < sections.standInStart[section + 1]; at++) {
    standIns[at] = x[sections.variableOf[at]];
  }
  for (let index = end - 1; index >= first; index--) if (!isOnTop[index]) backward(factor.front(index), x);
  for (let row = tree.pivotStart[first], endRow = tree.pivotStart[end]; row < endRow; row++) {
    vector[original[row]] = x[row] * scales[row];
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
