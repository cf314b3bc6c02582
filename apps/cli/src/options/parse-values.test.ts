import { expect, it } from "vitest";
import { numberList } from "./parse-values.ts";

it.each([
  ["-1", [-1]],
  ["-1e-3,+2,.5", [-0.001, 2, 0.5]],
  ["[-inf, 3 Infinity]", [-Infinity, 3, Infinity]],
])("reads the list %s", (text, numbers) => {
  expect(numberList(text)).toEqual(numbers);
});

it.each(["", "1,,2", "1,", "--1", "-+1", "0x10", "nan"])("refuses the list '%s'", (text) => {
  expect(() => numberList(text)).toThrow("is not a number");
});
