import type { Cost } from "../grid/grid.ts";
import type { Table } from "./case-tables.ts";

export const PIECEWISE_LINEAR = 1;
export const POLYNOMIAL = 2;
const FIRST_PARAMETER = 4;

export function readCosts({ rows, fail }: Table): Cost[] {
  return rows.map((entries, row) => readCost(entries, (reason) => fail(row, reason)));
}

/** Start-up and shutdown costs play no part in one steady state. */
export function readCost(entries: readonly number[], fail: (reason: string) => never): Cost {
  const [model, , , count] = entries;
  if (model !== PIECEWISE_LINEAR && model !== POLYNOMIAL)
    fail(`MODEL is ${model}, not 1 (piecewise linear) or 2 (polynomial)`);
  const least = model === POLYNOMIAL ? 0 : 2;
  if (!Number.isInteger(count) || count < least) fail(`NCOST must be a whole number, ${least} or more`);
  const end = FIRST_PARAMETER + (model === POLYNOMIAL ? count : 2 * count);
  if (end > entries.length) fail(`NCOST is ${count}, which needs ${end} columns, not ${entries.length}`);
  const parameters = entries.slice(FIRST_PARAMETER, end);
  if (model === POLYNOMIAL) return { kind: "polynomial", coefficients: parameters.reverse() };

  const points = Array.from({ length: count }, (_, index) => ({
    mw: parameters[2 * index],
    cost: parameters[2 * index + 1],
  }));
  if (points.some(({ mw }, index) => index > 0 && mw <= points[index - 1].mw))
    fail("the points of a cost curve must rise in output");
  return { kind: "piecewise-linear", points };
}
