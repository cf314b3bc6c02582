import { NO_REALS, Reals } from "@nadir/kernels/assembly/arrays";
import { frontCount, originalIndex } from "../analysis/assembly-tree";
import { reals } from "../heap";
import { size } from "../matrix";
import { scale } from "./equilibrate";
import { Front } from "./front";
import { frontAt } from "./multifrontal";
import { inverseCoupling, inverseDiagonal, partner } from "./pivots";

let forwardWork = NO_REALS;
let backwardWork = NO_REALS;

export function createSubstitution(): void {
  forwardWork = reals(size);
  backwardWork = reals(size);
}

/** Overwrites b with S·L⁻ᵀ·D⁻¹·L⁻¹·S·b. */
export function substitute(vector: Reals): void {
  const count = size;
  const original = originalIndex;
  const scales = scale;
  const y = forwardWork;
  const x = backwardWork;
  for (let row = 0; row < count; row++) y[row] = vector[original[row]] * scales[row];
  for (let index = 0; index < frontCount; index++) forward(frontAt(index), y);
  for (let row = 0; row < count; row++) {
    x[row] = inverseDiagonal[row] * y[row] + inverseCoupling[row] * y[partner[row]];
  }
  for (let index = frontCount - 1; index >= 0; index--) backward(frontAt(index), x);
  for (let row = 0; row < count; row++) vector[original[row]] = x[row] * scales[row];
}

// Both sweeps take two columns at a time, which halves the indirect accesses.
function forward(front: Front, y: Reals): void {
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
    for (let row = step + 2; row < end; row++) {
      const variable = variables[row];
      y[variable] -= column[row] * first + next[row] * second;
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

function backward(front: Front, x: Reals): void {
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
    let firstSum: f64 = 0;
    let secondSum: f64 = 0;
    for (let row = end - 1; row > step + 1; row--) {
      const value = x[variables[row]];
      firstSum += column[row] * value;
      secondSum += next[row] * value;
    }
    const second = x[variables[step + 1]] - secondSum;
    x[variables[step + 1]] = second;
    x[variables[step]] -= firstSum + column[step + 1] * second;
  }
}
