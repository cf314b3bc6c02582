import { describe, expect, test } from "vitest";
import { elementwiseFunctions } from "./elementwise-functions.ts";

describe.each(Object.entries(elementwiseFunctions))("%s", (_, { value, first, second }) => {
  const slope = (x) => first(x, value(x));
  const difference = (f, x) => (f(x + 1e-6) - f(x - 1e-6)) / 2e-6;

  test.each([-5, -0.7, 0.4, 3])("has derivatives that match finite differences at %d", (x) => {
    expect(slope(x)).toBeCloseTo(difference(value, x), 7);
    expect(second(x, value(x))).toBeCloseTo(difference(slope, x), 7);
  });

  test.each([-800, 800])("stays finite at %d", (x) => {
    expect([value(x), slope(x), second(x, value(x))].every(Number.isFinite)).toBe(true);
  });
});
