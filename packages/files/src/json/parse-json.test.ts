import { expect, it } from "vitest";
import { parseJson } from "./parse-json.ts";

it.each([
  ["a byte-order mark", Buffer.from('\uFEFF{"é": [1, 2]}\r\n')],
  ["UTF-16", Buffer.from('\uFEFF{"é": [1, 2]}', "utf16le")],
  ["comments and trailing commas", '// A note\n{"é": [1, 2,],}'],
])("reads %s", (_, content) => {
  expect(parseJson(content)).toEqual({ é: [1, 2] });
});

it("reads Python's non-finite numbers", () => {
  expect(parseJson("[-Infinity, NaN]")).toEqual([-Infinity, Number.NaN]);
});

it.each([
  [" \n", "a.json: the file is empty"],
  ["[1,\n2 3]", "a.json, line 2, column 3: this is not JSON: invalid character '3'"],
  ["[".repeat(100_000), "invalid end of input"],
])("names the place of fault %#", (text, message) => {
  expect(() => parseJson(text, { file: "a.json" })).toThrow(message);
});
