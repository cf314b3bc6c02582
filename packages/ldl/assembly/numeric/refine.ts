import { Reals } from "@nadir/kernels/assembly/arrays";
import { create, unclearedReals } from "@nadir/kernels/assembly/heap";
import { Matrix } from "../matrix";
import { Substitution, substitute } from "./substitute";

const TARGET_ERROR: f64 = 4 * f64.EPSILON;

/** The vectors that one solve has to itself. */
@unmanaged
export class SolveScratch {
  rightHandSide: Reals;
  residual: Reals;
  /** |A|·|x| + |b| */
  magnitude: Reals;
  previous: Reals;
}

export function createSolveScratch(size: i32): SolveScratch {
  const scratch = create<SolveScratch>();
  scratch.rightHandSide = unclearedReals(size);
  scratch.residual = unclearedReals(size);
  scratch.magnitude = unclearedReals(size);
  scratch.previous = unclearedReals(size);
  return scratch;
}

/** Solves in place, then refines while that halves the backward error. Returns the error of the best iterate. */
export function solveAndRefine(
  matrix: Matrix,
  substitution: Substitution,
  scratch: SolveScratch,
  x: Reals,
  maxSteps: i32,
): f64 {
  const size = matrix.size;
  const residual = scratch.residual;
  copy(scratch.rightHandSide, x, size);
  substitute(substitution, x);
  let error = backwardError(matrix, scratch, x);
  for (let step = 0; step < maxSteps && error > TARGET_ERROR; step++) {
    copy(scratch.previous, x, size);
    substitute(substitution, residual);
    for (let row = 0; row < size; row++) x[row] += residual[row];
    const refinedError = backwardError(matrix, scratch, x);
    if (!(refinedError < error)) {
      copy(x, scratch.previous, size);
      break;
    }
    const hasStalled = 2 * refinedError > error;
    error = refinedError;
    if (hasStalled) break;
  }
  return error;
}

function copy(target: Reals, source: Reals, count: i32): void {
  memory.copy(target.address(0), source.address(0), (count as usize) << 3);
}

/** Sets residual = b − A·x and returns ‖residual‖∞ / ‖|A|·|x| + |b|‖∞. */
function backwardError(matrix: Matrix, scratch: SolveScratch, x: Reals): f64 {
  const size = matrix.size;
  const rows = matrix.rows;
  const columns = matrix.columns;
  const values = matrix.values;
  const rightHandSide = scratch.rightHandSide;
  const residual = scratch.residual;
  const magnitude = scratch.magnitude;
  for (let row = 0; row < size; row++) {
    residual[row] = rightHandSide[row];
    magnitude[row] = abs(rightHandSide[row]);
  }
  for (let entry = 0, count = matrix.entryCount; entry < count; entry++) {
    const row = rows[entry];
    const column = columns[entry];
    const term = values[entry] * x[column];
    residual[row] -= term;
    magnitude[row] += abs(term);
    if (row === column) continue;
    const mirrored = values[entry] * x[row];
    residual[column] -= mirrored;
    magnitude[column] += abs(mirrored);
  }
  let largestResidual: f64 = 0;
  let largestMagnitude = f64.MIN_VALUE;
  for (let row = 0; row < size; row++) {
    largestResidual = max(largestResidual, abs(residual[row]));
    largestMagnitude = max(largestMagnitude, magnitude[row]);
  }
  return largestResidual / largestMagnitude;
}
