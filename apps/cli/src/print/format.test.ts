import { expect, it } from "vitest";
import { columns, fixed } from "./format.ts";

it.each([
  [1234567.891, "1,234,567.89"],
  [-999.999, "-1,000.00"],
  [-0.001, "0.00"],
  [Number.NaN, "NaN"],
])("writes %d as %s", (value, text) => {
  expect(fixed(value, 2)).toBe(text);
});

it("aligns columns to either side", () => {
  expect(
    columns(
      [
        ["a", "10"],
        ["bcd", "2"],
      ],
      "lr",
    ),
  ).toEqual(["  a    10", "  bcd   2"]);
});
