import { expect, it } from "vitest";
import { parseShard } from "./shard-flag.ts";

it("covers the same shards counted from 0 as from 1", () => {
  const indices = (texts) => texts.map((text) => parseShard(text).index).sort();
  expect(indices(["0/3", "1/3", "2/3"])).toEqual([1, 2, 3]);
  expect(indices(["1/3", "2/3", "3/3"])).toEqual([1, 2, 3]);
});

it.each(["4/3", "0/0", "-1/3", "1", "1.5/3", "/3", ""])("refuses %j", (text) => {
  expect(() => parseShard(text)).toThrow("I/N");
});
