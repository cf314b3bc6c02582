import { expect, test } from "vitest";
import * as ad from "../index.ts";
import { curvedOperator } from "../testing/random-problem.ts";

const [x, y] = [0, 1].map(ad.variable);
const explain = (problem) =>
  ad.compile({ variableCount: 2, ...problem }).explainNonFinite(Float64Array.of(0, -2));
const failing = (method) =>
  ad.call({ ...curvedOperator(), [method]: (_input, result) => void result.fill(NaN) }, [x, y, 1])[0];

test.each([
  [ad.exp(ad.add(x, ad.log(y))), "value", "log", [-2]],
  [ad.div(y, x), "value", "div", [-2, 0]],
  [ad.add(x, ad.sqrt(-1)), "value", "sqrt", [-1]],
  [ad.ifElse(ad.lessThan(y, 0), ad.asin(y), ad.log(y)), "value", "asin", [-2]],
  [ad.mul(y, ad.sqrt(x)), "derivative", "sqrt", [0]],
  [failing("value"), "value", "curved", [0, -2, 1]],
  [failing("jacobian"), "derivative", "curved", [0, -2, 1]],
])("names the operation at fault: %#", async (row, part, operation, values) => {
  const expected = { part, operation, arguments: values };
  expect(await explain({ constraints: [x, row, row] })).toEqual({ row: 1, ...expected });
  expect(await explain({ objective: row })).toEqual({ row: "objective", ...expected });
});

test("blames neither a branch not taken nor the slope at a parameter", async () => {
  const constraints = [ad.ifElse(ad.lessThan(0, y), ad.sqrt(y), x), ad.mul(y, ad.sqrt(ad.parameter(0)))];
  expect(await explain({ constraints, parameters: Float64Array.of(0) })).toBeUndefined();
});
