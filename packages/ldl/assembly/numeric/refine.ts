import { NO_REALS, Reals } from "@nadir/kernels/assembly/arrays";
import { reals } from "../heap";
import { columns, entryCount, rows, size, values } from "../matrix";
import { substitute } from "./substitute";

const TARGET_ERROR: f64 = 4 * f64.EPSILON;

let rightHandSide = NO_REALS;
let residual = NO_REALS;
let magnitude = NO_REALS;
let previous = NO_REALS;

export function createRefinement(): void {
  rightHandSide = reals(size);
  residual = reals(size);
  magnitude = reals(size);
  previous = reals(size);
}

/** Solves in place, then refines while that halves the backward error. Returns the error of the best iterate. */
export function solveAndRefine(x: Reals, maxSteps: i32): f64 {
  copy(rightHandSide, x);
  substitute(x);
  let error = backwardError(x);
  for (let step = 0; step < maxSteps && error > TARGET_ERROR; step++) {
    copy(previous, x);
    substitute(residual);
    for (let row = 0; row < size; row++) x[row] += residual[row];
    const refinedError = backwardError(x);
    if (!(refinedError < error)) {
      copy(x, previous);
      break;
    }
    const hasStalled = 2 * refinedError > error;
    error = refinedError;
    if (hasStalled) break;
  }
  return error;
}

function copy(target: Reals, source: Reals): void {
  memory.copy(target.address(0), source.address(0), (size as usize) << 3);
}

/** Sets residual = b − A·x and returns ‖residual‖∞ / ‖|A|·|x| + |b|‖∞. */
function backwardError(x: Reals): f64 {
  for (let row = 0; row < size; row++) {
    residual[row] = rightHandSide[row];
    magnitude[row] = abs(rightHandSide[row]);
  }
  for (let entry = 0; entry < entryCount; entry++) {
    const row = rows[entry];
    const column = columns[entry];
    subtract(row, values[entry] * x[column]);
    if (row !== column) subtract(column, values[entry] * x[row]);
  }
  let largestResidual: f64 = 0;
  let largestMagnitude = f64.MIN_VALUE;
  for (let row = 0; row < size; row++) {
    largestResidual = max(largestResidual, abs(residual[row]));
    largestMagnitude = max(largestMagnitude, magnitude[row]);
  }
  return largestResidual / largestMagnitude;
}

function subtract(row: i32, term: f64): void {
  residual[row] -= term;
  magnitude[row] += abs(term);
}
