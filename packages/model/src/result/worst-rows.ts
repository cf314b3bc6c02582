import type { NonlinearProgram } from "@nadir/ipm";
import type { Constraint } from "../model/constraint.ts";

/** A row that the returned point breaks. */
export interface BrokenRow {
  readonly name: string;
  /** Its place in `model.allConstraints`. */
  readonly index: number;
  readonly value: number;
  /** The bound that it breaks. */
  readonly bound: number;
  readonly violation: number;
}

const MOST_LISTED = 10;
const MOST_IN_MESSAGE = 3;
/** A breach this far below the worst one is what the iteration left over, not a cause. */
const NEGLIGIBLE = 1e-6;

export function findWorstRows(
  rows: readonly Constraint[],
  { constraintLower, constraintUpper }: NonlinearProgram,
  values: Float64Array,
): BrokenRow[] {
  const broken: Omit<BrokenRow, "name">[] = [];
  let leastListed = 0;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const bound = Math.min(Math.max(value, constraintLower[index]), constraintUpper[index]);
    const violation = Math.abs(value - bound);
    if (!(violation > leastListed)) continue;
    const place = broken.findLastIndex((row) => row.violation >= violation) + 1;
    broken.splice(place, 0, { index, value, bound, violation });
    if (broken.length > MOST_LISTED) broken.pop();
    if (broken.length === MOST_LISTED) leastListed = broken[MOST_LISTED - 1].violation;
  }
  return broken
    .filter(({ violation }) => violation >= NEGLIGIBLE * broken[0].violation)
    .map((row) => ({ name: rows[row.index].name, ...row }));
}

export function describeWorstRows(rows: readonly BrokenRow[]): string {
  const parts = rows
    .slice(0, MOST_IN_MESSAGE)
    .map(({ name, violation }) => `"${name}" by ${Number(violation.toPrecision(3))}`);
  return `Broken most: ${parts.join(", ")}.`;
}
