// Carries out a chosen pivot: turns its columns into columns of L, and records D⁻¹ and the inertia.
import { NO_INTEGERS, NO_REALS, Reals } from "@nadir/kernels/assembly/arrays";
import { integers, reals } from "../heap";
import { size } from "../matrix";
import { Front } from "./front";
import { diagonalUpdates, isNoise, resetRounding, rowUpdates, totalUpdates } from "./rounding";

// Row v of D⁻¹ holds inverseDiagonal[v] at v and inverseCoupling[v] at partner[v].
export let inverseDiagonal = NO_REALS;
export let inverseCoupling = NO_REALS;
export let partner = NO_INTEGERS;

export let negativeCount = 0;
export let zeroCount = 0;
export let pairCount = 0;
/** The largest total of updates under which a pivot vanished. */
export let growthAtZero: f64 = 0;

export function createPivots(): void {
  inverseDiagonal = reals(size);
  inverseCoupling = reals(size);
  partner = integers(size);
}

export function resetPivots(): void {
  resetRounding();
  negativeCount = 0;
  zeroCount = 0;
  pairCount = 0;
  growthAtZero = 0;
}

function record(variable: i32, diagonal: f64, coupling: f64, other: i32): void {
  inverseDiagonal[variable] = diagonal;
  inverseCoupling[variable] = coupling;
  partner[variable] = other;
}

/** Eliminates column `step` and copies it, unscaled, to `unscaled`. A zero pivot's column is all zero. */
export function eliminateSingle(front: Front, step: i32, unscaled: Reals): void {
  const column = front.column(step);
  const variables = front.variables;
  const updates = diagonalUpdates;
  const pivot = column[step];
  let inverse: f64 = 0;
  if (pivot === 0) {
    zeroCount++;
    growthAtZero = max(growthAtZero, totalUpdates(variables[step]));
  } else {
    inverse = 1 / pivot;
    negativeCount += i32(pivot < 0);
  }
  record(variables[step], inverse, 0, variables[step]);
  for (let row = step + 1, end = front.size; row < end; row++) {
    const value = column[row];
    const multiplier = value * inverse;
    const variable = variables[row];
    unscaled[row] = value;
    column[row] = multiplier;
    updates[variable] += abs(multiplier * value);
  }
}

/** Eliminates columns `step` and `step + 1` together, and copies them to two columns at `unscaled`. */
export function eliminatePair(front: Front, step: i32, unscaled: Reals): void {
  const end = front.size;
  const first = front.column(step);
  const second = first.from(end);
  const variables = front.variables;
  const determinant = first[step] * second[step + 1] - first[step + 1] * first[step + 1];
  const inverseFirst = second[step + 1] / determinant;
  const inverseSecond = first[step] / determinant;
  const coupling = -first[step + 1] / determinant;
  if (determinant < 0) negativeCount += 1;
  else if (first[step] < 0) negativeCount += 2;
  pairCount++;
  record(variables[step], inverseFirst, coupling, variables[step + 1]);
  record(variables[step + 1], inverseSecond, coupling, variables[step]);
  first[step + 1] = 0;
  const firstUpdates = totalUpdates(variables[step]);
  const secondUpdates = totalUpdates(variables[step + 1]);
  for (let row = step + 2; row < end; row++) {
    const variable = variables[row];
    // Noise in one column, times a true entry of the other, would pass for a pivot later.
    const updates = totalUpdates(variable);
    const left = isNoise(first[row], updates, firstUpdates) ? 0 : first[row];
    const right = isNoise(second[row], updates, secondUpdates) ? 0 : second[row];
    const leftMultiplier = inverseFirst * left + coupling * right;
    const rightMultiplier = coupling * left + inverseSecond * right;
    unscaled[row] = left;
    unscaled[end + row] = right;
    first[row] = leftMultiplier;
    second[row] = rightMultiplier;
    diagonalUpdates[variable] +=
      abs(inverseFirst * left * left) + abs(2 * coupling * left * right) + abs(inverseSecond * right * right);
    rowUpdates[variable] += (abs(leftMultiplier) + abs(rightMultiplier)) * (abs(left) + abs(right));
  }
}
