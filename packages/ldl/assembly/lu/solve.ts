// Both solves replace `vector` by the solution.
import { size, vector } from "../matrix";
import {
  columnOf,
  dotWithWork,
  lowerStart,
  pivots,
  rowOf,
  rowScale,
  stepStart,
  subtractFromWork,
  work,
} from "./factors";

export function solveLu(): void {
  for (let row = 0; row < size; row++) work[row] = vector[columnOf[row]] * rowScale[row];
  for (let step = 0; step < size; step++) {
    subtractFromWork(lowerStart[step], stepStart[step + 1], work[rowOf[step]]);
  }
  for (let step = size - 1; step >= 0; step--) {
    const value = work[rowOf[step]] / pivots[step];
    vector[columnOf[step]] = value;
    subtractFromWork(stepStart[step], lowerStart[step], value);
  }
}

export function solveLuTransposed(): void {
  for (let step = 0; step < size; step++) {
    const known = dotWithWork(stepStart[step], lowerStart[step]);
    work[rowOf[step]] = (vector[columnOf[step]] - known) / pivots[step];
  }
  for (let step = size - 1; step >= 0; step--) {
    work[rowOf[step]] -= dotWithWork(lowerStart[step], stepStart[step + 1]);
  }
  for (let row = 0; row < size; row++) vector[columnOf[row]] = work[row] * rowScale[row];
}
