import { add, formatNl, Model, mul, parseNl, square, sub, sum } from "@nadir/model";
import fc from "fast-check";
import { expect, test } from "vitest";
import { forward } from "../evaluate/forward.ts";
import { NetworkEvaluator } from "../evaluate/network-evaluator.ts";
import { NetworkBuilder } from "../graph/network-builder.ts";
import { diagonalMatrix, uniformRows } from "../graph/sparse-matrix.ts";
import { WeightMatrix } from "../graph/weight-matrix.ts";
import { addFullSpace } from "./add-full-space.ts";
import { propagateIntervals } from "./propagate-intervals.ts";

const wave = (length, phase) => Float64Array.from({ length }, (_, at) => Math.sin(phase + 1.7 * at * at));

function weights(rows, columns) {
  const matrix = new WeightMatrix(rows, columns, "float64");
  matrix.values.set(wave(rows * columns, rows));
  return matrix;
}

function scaledChain() {
  const builder = new NetworkBuilder(4);
  const scale = (node, size) => builder.sparse(node, diagonalMatrix(wave(size, 1)), wave(size, 2));
  const layer = builder.dense(scale(builder.input, 4), weights(20, 4), { bias: wave(20, 3) });
  return builder.build(scale(builder.dense(builder.elementwise("tanh", layer), weights(2, 20)), 2));
}

function everyPrimitive() {
  const builder = new NetworkBuilder(4);
  const slices = builder.dense(builder.input, weights(2, 3), { transposed: true, bias: wave(6, 1) });
  const gated = builder.binary("product", builder.elementwise("sigmoid", slices), slices);
  const residual = builder.binary("sum", builder.dense(gated, weights(6, 6)), slices);
  const positive = builder.sparse(
    builder.elementwise("softplus", residual),
    uniformRows(6, 3, Int32Array.of(0, 2, 4, 5, 3, 1)),
    Float64Array.of(1, 2),
  );
  return builder.build(builder.elementwise("reciprocal", positive));
}

function fit(network, options) {
  const model = new Model();
  const x = model.variables(3, { lower: -1, upper: 1, start: 0.2 });
  const inputs = [x[0], add(mul(2, x[1]), 1), 0.5, x[2]];
  const embedded = addFullSpace(model, network, inputs, options);
  model.minimize(sum([...embedded.outputs, ...x.map(square)]));
  return { model, x, inputs, ...embedded };
}

function expectTrueOutputs(result, network, { inputs, outputs }) {
  expect(result.status).toBe("optimal");
  const expected = forward(
    network,
    inputs.map((input) => result.value(input)),
  );
  for (const [at, output] of outputs.entries()) expect(result.value(output)).toBeCloseTo(expected[at], 6);
}

test("scaling and constant inputs cost no variables and no entries", async () => {
  const { size } = await fit(scaledChain()).model.solve({ maxIterations: 0 });
  expect(size).toMatchObject({ variables: 45, constraints: 42, jacobianNonzeros: 20 * 4 + 40 + 2 * 21 });
});

test.each([scaledChain, everyPrimitive])("every way to solve agrees on %o", async (build) => {
  const network = build();
  const problem = fit(network);
  const { model, added } = problem;
  for (const value of model.startValues(added.constraints.map((row) => row.expression))) {
    expect(value).toBeCloseTo(0, 12);
  }
  const result = await model.solve();
  expectTrueOutputs(result, network, problem);
  const sparse = await fit(network, { kkt: "sparse" }).model.solve();
  expect(sparse.iterations).toBe(result.iterations);
  const approximate = await model.solve({ hessian: "approximate" });
  const fromFile = await parseNl(formatNl(model).nl).model.solve();
  for (const other of [sparse, approximate, fromFile])
    expect(other.objective).toBeCloseTo(result.objective, 6);
});

test("input bounds may move, and hidden variables may be fixed, between solves", async () => {
  const network = scaledChain();
  const problem = fit(network);
  await problem.model.solve();
  Object.assign(problem.x[0], { lower: 50, upper: 60 });
  expectTrueOutputs(await problem.model.solve(), network, problem);

  const pinned = fit(network);
  const [hidden] = pinned.added.variables;
  hidden.lower = hidden.upper = hidden.start;
  expectTrueOutputs(await pinned.model.solve(), network, pinned);
});

test("one network may feed another", async () => {
  const network = scaledChain();
  const { model, outputs, x } = fit(network);
  const inputs = [...outputs, x[0], x[1]];
  const second = addFullSpace(model, network, inputs);
  model.minimize(sum([square(sub(second.outputs[0], outputs[1])), ...x.map(square)]));
  expectTrueOutputs(await model.solve(), network, { inputs, outputs: second.outputs });
});

test("an output that is out of reach is infeasible", async () => {
  const { model, outputs } = fit(scaledChain());
  model.constrain(outputs[0], { lower: 15 });
  expect((await model.solve()).status).toBe("infeasible");
});

test.each([scaledChain, everyPrimitive])("intervals hold every value of %o", (build) => {
  const network = build();
  const evaluator = new NetworkEvaluator(network);
  const vectors = (values) => fc.array(values, { minLength: 4, maxLength: 4 });
  const reaches = vectors(fc.constantFrom(0, 0, 0.1, 3, Infinity));
  const property = fc.property(
    vectors(fc.double({ min: -9, max: 9, noNaN: true })),
    reaches,
    reaches,
    (point, below, above) => {
      const lower = Float64Array.from(point, (value, at) => value - below[at]);
      const upper = Float64Array.from(point, (value, at) => value + above[at]);
      evaluator.forward(point);
      return propagateIntervals(network, { lower, upper }).every((range, node) =>
        evaluator.values[node].every(
          (value, unit) => range.lower[unit] <= value && value <= range.upper[unit],
        ),
      );
    },
  );
  fc.assert(property, { seed: 4, numRuns: 300 });
});
