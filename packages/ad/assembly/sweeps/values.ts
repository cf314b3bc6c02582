import { NO_REALS } from "@nadir/kernels/assembly/arrays";
import { termFactors } from "../graph/collect-elements";
import { firstConstant, firstParameter, levelStart, variableCount } from "../graph/lay-out";
import { linearCoefficients, linearSources, linearStart, offsets } from "../graph/split-definitions";
import { tape } from "../graph/tape";
import { copyReals, reals } from "../support/heap";

/** By quantity, at the current point. */
export let values = NO_REALS;
/** The variables and then the parameters of a point, written by the host. */
export let point = NO_REALS;

export function planValues(): void {
  values = reals(firstConstant + tape.constantCount + termFactors.length);
  copyReals(values.from(firstConstant), tape.constants, tape.constantCount);
  copyReals(values.from(firstConstant + tape.constantCount), termFactors.reals(), termFactors.length);
  point = reals(variableCount + firstConstant - firstParameter);
}

export function moveToPoint(): void {
  copyReals(values, point, variableCount);
  copyReals(values.from(firstParameter), point.from(variableCount), firstConstant - firstParameter);
}

export function isAtPoint(): bool {
  for (let at = 0; at < variableCount; at++) if (values[at] !== point[at]) return false;
  for (let at = firstParameter; at < firstConstant; at++) {
    if (values[at] !== point[variableCount + at - firstParameter]) return false;
  }
  return true;
}

/** Sets each quantity of a level to its offset plus its linear terms. */
export function beginLevel(level: i32): void {
  const sources = linearSources.integers();
  const coefficients = linearCoefficients.reals();
  for (let quantity = levelStart[level], last = levelStart[level + 1]; quantity < last; quantity++) {
    let total = offsets[quantity];
    for (let term = linearStart[quantity], end = linearStart[quantity + 1]; term < end; term++) {
      total += coefficients[term] * values[sources[term]];
    }
    values[quantity] = total;
  }
}
