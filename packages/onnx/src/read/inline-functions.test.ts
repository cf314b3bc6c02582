import { forward } from "@nadir/nn";
import { PbfWriter } from "pbf";
import { expect, test } from "vitest";
import { node, onnxModel } from "../testing/models.ts";
import { parseOnnx } from "./parse-onnx.ts";

/** A message from its fields, each a number and then a string, a float or more fields. */
function writeFields(fields, pbf) {
  for (const [field, value] of fields) {
    if (typeof value === "string") pbf.writeStringField(field, value);
    else if (typeof value === "number") pbf.writeFloatField(field, value);
    else pbf.writeMessage(field, writeFields, value);
  }
}

const message = (fields) => Object.entries(fields).map(([field, value]) => [Number(field), value]);

/** Appends functions from `a` to `b`, each a chain of operators whose `alpha` is the caller's `slope`. */
function parseWith(functions, nodes) {
  const pbf = new PbfWriter();
  for (const [name, operators] of Object.entries(functions)) {
    const body = operators.map((operator, index) => {
      const [input, output] = [
        index === 0 ? "a" : `t${index}`,
        index === operators.length - 1 ? "b" : `t${index + 1}`,
      ];
      return [7, message({ 1: input, 2: output, 4: operator, 5: message({ 1: "alpha", 21: "slope" }) })];
    });
    pbf.writeMessage(25, writeFields, [
      ...message({ 1: name, 4: "a", 5: "b", 11: message({ 1: "slope", 2: 0.5 }) }),
      ...body,
    ]);
  }
  return parseOnnx(Uint8Array.from([...onnxModel({ nodes }), ...pbf.finish()]));
}

test("calls are inlined, with their attributes or the defaults", () => {
  const network = parseWith({ Leak: ["LeakyRelu"], Outer: ["Leak", "Neg"] }, [
    node("Leak", ["x"], "h", { slope: 3 }),
    node("Outer", ["h"], "y"),
  ]);
  expect([...forward(network, [-1, 2])]).toEqual([1.5, -2]);
});

test("a function that calls itself is refused", () => {
  expect(() => parseWith({ Again: ["Again", "Again"] }, [node("Again", ["x"], "y")])).toThrow("calls itself");
});

test("functions that double at each level are refused", () => {
  const levels = Array.from({ length: 40 }, (_, level) => [`F${level}`, [`F${level + 1}`, `F${level + 1}`]]);
  expect(() => parseWith(Object.fromEntries(levels), [node("F0", ["x"], "y")])).toThrow(
    "expand past the limit",
  );
});
