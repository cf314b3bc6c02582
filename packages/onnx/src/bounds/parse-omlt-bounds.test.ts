import { expect, it } from "vitest";
import { parseOmltBounds } from "./parse-omlt-bounds.ts";

const entry = (key: string, lower = "0", upper = "1") =>
  `{"key": ${key}, "lower_bound": ${lower}, "upper_bound": ${upper}}`;
const parse = (...entries: string[]) => parseOmltBounds(`[${entries}]`, { shape: [1, 2, 3], file: "b.json" });

it("places flat keys and keys by axis, and leaves the rest unbounded", () => {
  const bounds = parse(
    entry("1", "-2", "null"),
    entry("[1, 0]", "-Infinity", "4"),
    entry("[0, 1, 2]", "5", "5"),
  );
  expect(bounds).toEqual({
    lower: [-Infinity, -2, -Infinity, -Infinity, -Infinity, 5],
    upper: [Infinity, Infinity, Infinity, 4, Infinity, 5],
  });
});

it.each([
  [entry("6"), 'expected an index from 0 to 5 in "key", but found 6'],
  [entry("[2, 0]"), 'expected an index from 0 to 1 in "key", but found 2'],
  [entry("[1]"), "a key of length 1 does not fit an input of shape [1, 2, 3]"],
  [entry("[0, 0]"), "an earlier entry has the same key"],
  [entry("1", "2"), "the lower bound 2 is above the upper bound 1"],
  [entry("1", "NaN"), 'expected a number or null in "lower_bound", but found NaN'],
  ['{"key": 1, "lower_bound": 0}', 'expected a number or null in "upper_bound", but found nothing'],
  ["[0, 1]", "expected an object such as"],
])("refuses %s", (text, reason) => {
  expect(() => parse(entry("0"), text)).toThrow(`b.json, entry 2: ${reason}`);
});
