import { InputError } from "@nadir/files";
import { forward } from "@nadir/nn";
import fc from "fast-check";
import { expect, test } from "vitest";
import { integers, node, onnxModel, relativeError, tensor } from "../../testing/models.ts";
import { operatorPage } from "../../testing/operator-page.ts";
import { randomGraph } from "../../testing/random-graph.ts";
import { runOnRuntime } from "../../testing/run-on-runtime.ts";
import { serializeOnnx } from "../../write/serialize-onnx.ts";
import { parseOnnx } from "../parse-onnx.ts";

const parse = (nodes, ...initializers) => parseOnnx(onnxModel({ nodes, initializers }));

test("docs/operators.md is current", async () => {
  await expect(operatorPage()).toMatchFileSnapshot("../../../../../docs/operators.md");
});

test("random graphs match ONNX Runtime, and read back the same once written", {
  timeout: 60_000,
}, async () => {
  for (let seed = 0; seed < 150; seed++) {
    const { bytes, inputs, point } = randomGraph(seed);
    const network = parseOnnx(bytes);
    const values = forward(network, point);
    expect(relativeError(values, await runOnRuntime(bytes, inputs, point)), `seed ${seed}`).toBeLessThan(
      1e-5,
    );
    const copy = parseOnnx(serializeOnnx(network, { precision: "float64" }));
    expect(relativeError(forward(copy, point), values), `seed ${seed}`).toBeLessThan(1e-12);
  }
});

test("damaged graphs give a network or an InputError", { timeout: 60_000 }, () => {
  const models = Array.from({ length: 100 }, (_, seed) => randomGraph(seed).bytes);
  const edit = fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.nat(8)));
  const property = fc.property(fc.nat(99), fc.array(edit, { minLength: 1, maxLength: 2 }), (model, edits) => {
    const bytes = models[model].slice();
    for (const [position, value] of edits) bytes[position % bytes.length] = value;
    try {
      const network = parseOnnx(bytes);
      return forward(network, new Float64Array(network.inputCount)).length === network.outputCount;
    } catch (error) {
      if (error instanceof InputError) return true;
      throw error;
    }
  });
  fc.assert(property, { seed: 4, numRuns: 1000, unbiased: true });
});

test.each([
  [0, Infinity],
  [-3.4e38, 3.4e38],
  [-1e9, 1e9],
])("Clip to [%d, %d] keeps every digit of a value inside", (lower, upper) => {
  const network = parse(
    [node("Clip", ["x", "a", "b"], "y")],
    tensor("a", [], [lower]),
    tensor("b", [], [upper]),
  );
  expect([...forward(network, [1e-12, Math.PI])]).toEqual([1e-12, Math.PI]);
});

test("Max may leave some elements without a limit", () => {
  const network = parse([node("Max", ["x", "a"], "y")], tensor("a", [3, 1], [-Infinity, -2000, 1]));
  expect([...forward(network, [-3000, 2])]).toEqual([-3000, 2, -2000, 2, 1, 2]);
});

test("a Relu is one node", () => {
  expect(parse([node("Relu", ["x"], "y")]).nodes).toMatchObject([{ kind: "input" }, { name: "relu" }]);
});

test("weights are shared through a Transpose and a Cast", () => {
  const nodes = [
    node("MatMul", ["x", "w"], "h"),
    node("Transpose", ["w"], "t"),
    node("Cast", ["t"], "c", { to: 1 }),
    node("MatMul", ["h", "c"], "y"),
  ];
  const network = parse(nodes, tensor("w", [2, 3], [1, 2, 3, 4, 5, 6]));
  expect(network.parameterCount).toBe(6);
  expect([...forward(network, [1, 0])]).toEqual([14, 32]);
});

test.each([
  ["cannot reshape [1, 2] to [3, -1]", node("Reshape", ["x", "k"], "y"), [3, -1]],
  ["its shape must be constant", node("Reshape", ["x", "x"], "y")],
  ["past its limit", node("Tile", ["x", "k"], "y"), [1e7, 1e6]],
  ["past its limit", node("Pad", ["x", "k"], "y"), [0, 0, 1e12, 0]],
  ["past its limit", node("ConstantOfShape", ["k"], "y"), [1e6, 1e6]],
  ["the index 2 is outside", node("Gather", ["x", "k"], "y", { axis: 1 }), [2]],
  ["has no axis 2", node("Concat", ["x", "x"], "y", { axis: 2 })],
  ["to int64 has no derivative", node("Cast", ["x"], "y", { to: 7 })],
  ["supported only on constants", node("Floor", ["x"], "y")],
  ["training mode", node("Dropout", ["x", "", "k"], "y")],
])("refuses with: %s", (message, only, values = [1]) => {
  expect(() => parse([only], integers("k", [values.length], values))).toThrow(message);
});
