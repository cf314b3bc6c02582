import { evaluate, variable } from "@nadir/ad";
import fc from "fast-check";
import { expect, test } from "vitest";
import { expr } from "./expr.ts";

/** Stands for a template in which each # is a variable whose value is 3. */
function valueAtThree(text) {
  const strings = text.split("#");
  return evaluate(expr(strings, ...strings.slice(1).map(() => variable(0))), [3]);
}

test.each([
  ["1 + 2 * # - 4 / 2", 5],
  ["-#^2", -9],
  ["2^#^2", 512],
  ["2 ** -# * 8", 1],
  ["24 / # / 2 − +.5e1", -1],
  ["max(1, #, 2) * min(#, -1) + cos(pi) + atan2(0, #)", -4],
])("%s is %d", (text, value) => expect(valueAtThree(text)).toBe(value));

test("precedence agrees with that of JavaScript", () => {
  const operand = fc.constantFrom("#", "2", "- #", "(# - 7)", "0.5");
  const rest = fc.array(fc.tuple(fc.constantFrom("+", "-", "*", "/"), operand), { maxLength: 8 });
  const agrees = fc.property(operand, rest, (first, others) => {
    const text = [first, ...others.flat()].join(" ");
    expect(valueAtThree(text)).toBeCloseTo(new Function(`return ${text.replaceAll("#", "3")}`)(), 8);
  });
  fc.assert(agrees, { seed: 1 });
});

test.each([
  ["1 + * 2", 5, "expected a value"],
  ["2 #", 3, "expected an operator"],
  ["# + (1", 8, "never closed"],
  ["1)", 2, "closes nothing"],
  ["2 * sine(1)", 5, 'unknown name "sine"'],
  ["sin(1, 2)", 1, "takes 1 argument"],
  ["(1, 2)", 3, "expected an operator"],
  ["1 +\n 2 % 3", 4, "unexpected character"],
  ["", 1, "found the end"],
])("%j is refused at column %d", (text, column, reason) => {
  expect(() => valueAtThree(text)).toThrow(
    expect.objectContaining({ column, reason: expect.stringContaining(reason) }),
  );
});

test("a missing value is pointed at", () => {
  expect(() => expr`1 + ${undefined}`).toThrow(/column 5: .* undefined/);
});

test("nesting 100,000 deep needs no call stack", () => {
  expect(valueAtThree(`${"-(".repeat(100_000)}#${")".repeat(100_000)}`)).toBe(3);
});
