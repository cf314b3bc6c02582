import { expect, test } from "vitest";
import { NetworkBuilder } from "../graph/network-builder.ts";
import { diagonalMatrix, uniformRows } from "../graph/sparse-matrix.ts";
import { WeightMatrix } from "../graph/weight-matrix.ts";
import { forward } from "./forward.ts";
import { NetworkEvaluator } from "./network-evaluator.ts";

const identity = diagonalMatrix(Float64Array.of(1, 1));
const matrix = new WeightMatrix(1, 2, "float64");
matrix.values.set([2, -1]);

test("the adjoint sweep matches finite differences through every primitive", () => {
  const builder = new NetworkBuilder(4);
  const pairs = builder.dense(builder.input, matrix, { bias: Float64Array.of(0.1, 0.2) });
  const mixed = builder.sparse(builder.input, uniformRows(4, 2, Int32Array.of(0, 3, 3, 1)));
  const gated = builder.binary("product", builder.elementwise("sigmoid", pairs), mixed);
  const spread = builder.dense(builder.binary("product", gated, gated), matrix, { transposed: true });
  const network = builder.build(builder.binary("sum", spread, builder.input));

  const point = [0.3, -0.2, 0.9, 0.5];
  const weights = [1, -2, 0.5, 3];
  const weighted = (x) => forward(network, x).reduce((sum, y, index) => sum + weights[index] * y, 0);
  const evaluator = new NetworkEvaluator(network);
  evaluator.forward(point);
  for (const [index, slope] of evaluator.backward(weights).entries()) {
    const moved = (step) => weighted(point.with(index, point[index] + step));
    expect(slope).toBeCloseTo((moved(1e-6) - moved(-1e-6)) / 2e-6, 7);
  }
});

test("a shift joins the layer before it, unless that layer has another reader", () => {
  const builder = new NetworkBuilder(4);
  builder.elementwise("tanh", builder.input);
  const layer = builder.dense(builder.input, matrix);
  const shifted = builder.sparse(layer, identity, Float64Array.of(10, 20));
  const alone = builder.build(shifted);
  expect(alone.nodes.map(({ kind }) => kind)).toEqual(["input", "dense"]);
  expect([...forward(alone, [1, 1, 2, 1])]).toEqual([11, 23]);
  expect([...forward(builder.build(builder.binary("sum", layer, shifted)), [1, 1, 2, 1])]).toEqual([12, 26]);
});
