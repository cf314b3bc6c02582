import fc from "fast-check";
import { expect, test } from "vitest";
import { addFiles } from "./add-files.ts";

const example = [
  { name: "island.raw", role: "grid", source: "island.raw" },
  { name: "island.onnx", role: "network", source: "island.onnx" },
];
const offer = (held, ...names) =>
  addFiles(
    held,
    names.map((name) => new File([], name)),
  );
const namesOf = ({ files }) => files.map(({ name }) => name).sort();

test("any order and grouping gives the same study, with none of the example in it", () => {
  const roles = {
    "A.RAW": "grid",
    "costs.rop": "rop",
    "a.inl": "inl",
    "a.con": "con",
    "a.dyr": "dyr",
    "net.onnx": "network",
    "net.onnx.names.json": "names",
    "net.onnx.data": "weights",
    onnx__MatMul_7: "weights",
  };
  const orders = fc.shuffledSubarray(Object.keys(roles), { minLength: 1 });
  fc.assert(
    fc.property(orders, fc.integer({ min: 1, max: 9 }), (names, size) => {
      let held = example;
      for (let start = 0; start < names.length; start += size)
        held = offer(held, ...names.slice(start, start + size)).files;
      expect(held.map(({ name, role }) => [name, role]).sort()).toEqual(
        names.map((name) => [name, roles[name]]).sort(),
      );
    }),
    { seed: 1 },
  );
});

test("a refused file changes nothing", () => {
  const { files, refusals } = offer(example, "notes.pdf");
  expect(files).toBe(example);
  expect(refusals).toEqual([expect.stringMatching(/^notes\.pdf: not a \.raw/)]);
});

test("does not guess between two grids", () => {
  const addition = offer([], "a.raw", "a.m", "a.con");
  expect(namesOf(addition)).toEqual(["a.con"]);
  expect(addition.refusals).toEqual(["a.raw, a.m: a study has one grid file; add one of these"]);
});

test("a file of another name takes with it the files named after the one it replaces", () => {
  const { files } = offer([], "a.raw", "a.rop", "storm.con", "net.onnx", "net.onnx.data");
  expect(namesOf(offer(files, "a.raw", "net.onnx"))).toEqual(namesOf({ files }));
  expect(namesOf(offer(files, "b.onnx"))).toEqual(["a.raw", "a.rop", "b.onnx", "storm.con"]);
  const addition = offer(files, "b.m");
  expect(namesOf(addition)).toEqual(["b.m", "net.onnx", "net.onnx.data", "storm.con"]);
  expect(addition.notice).toContain("Removed a.rop");
});
