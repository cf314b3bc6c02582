import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { forward } from "../evaluate/forward.ts";
import { NetworkEvaluator } from "../evaluate/network-evaluator.ts";
import { NetworkBuilder } from "../graph/network-builder.ts";
import { uniformRows } from "../graph/sparse-matrix.ts";
import { WeightMatrix } from "../graph/weight-matrix.ts";
import { createReducedSpace } from "./reduced-space.ts";

const wave = (length, phase) =>
  Float64Array.from({ length }, (_, index) => Math.sin(phase + 1.7 * index * index));

/** Every primitive, with a matrix that is used twice, transposed, and on two slices. */
function branchedNetwork({ inputs, width, outputs, precision }) {
  const matrix = (rows, columns) => {
    const weights = new WeightMatrix(rows, columns, precision);
    weights.values.set(wave(rows * columns, rows).map((value) => value / Math.sqrt(Math.max(rows, columns))));
    return weights;
  };
  const builder = new NetworkBuilder(2 * inputs);
  const shared = matrix(width, inputs);
  const hidden = builder.elementwise(
    "tanh",
    builder.dense(builder.input, shared, { bias: wave(2 * width, 1) }),
  );
  const back = builder.dense(hidden, shared, { transposed: true });
  const columns = Int32Array.from({ length: 4 * inputs }, (_, index) => (3 * index) % (2 * inputs));
  const mixed = builder.sparse(back, uniformRows(2 * inputs, 2, columns, wave(4 * inputs, 2)));
  const gated = builder.binary("product", builder.elementwise("sigmoid", mixed), builder.input);
  const residual = builder.binary("sum", builder.binary("product", gated, gated), back);
  const wide = builder.elementwise("softplus", builder.dense(residual, matrix(width, 2 * inputs)));
  return builder.build(builder.dense(wide, matrix(outputs, width)));
}

function filled(length, fill) {
  const target = new Float64Array(length);
  fill(target);
  return target;
}

function expectClose(actual, expected, digits) {
  expect([...actual]).toEqual(Array.from(expected, (value) => expect.closeTo(value, digits)));
}

/** Row-major, outputs × inputs. */
function differences(evaluate, point) {
  const columns = Array.from(point, (value, index) => {
    const [above, below] = [1e-5, -1e-5].map((step) => evaluate(point.with(index, value + step)).slice());
    return above.map((entry, row) => (entry - below[row]) / 2e-5);
  });
  return Array.from(columns[0]).flatMap((_, row) => columns.map((column) => column[row]));
}

test("derivatives match finite differences, in both modes and at one point after another", () => {
  const shapes = fc.record({
    inputs: fc.integer({ min: 1, max: 5 }),
    // 300 and 513 take several panels.
    width: fc.constantFrom(1, 7, 300, 513),
    outputs: fc.integer({ min: 1, max: 4 }),
    precision: fc.constantFrom("float32", "float64"),
  });
  const check = (shape, fixFirst) => {
    const network = branchedNetwork(shape);
    const fixed = fixFirst ? [0.4] : [];
    const fixedInputs = Array.from({ length: network.inputCount }, (_, index) => fixed[index]);
    const operator = createReducedSpace(network, { fixedInputs });
    const { inputCount, outputCount } = operator;
    const value = (input) => forward(network, [...fixed, ...input]);
    for (const phase of [0, 1]) {
      const [point, weights] = [wave(inputCount, phase), wave(outputCount, phase + 2)];
      const gradient = (input) => filled(inputCount, (target) => operator.gradient(input, weights, target));
      const weighted = (input) => [
        value(input).reduce((total, entry, row) => total + weights[row] * entry, 0),
      ];
      const jacobian = filled(outputCount * inputCount, (target) => operator.jacobian(point, target));
      expectClose(jacobian, differences(value, point), 7);
      expectClose(gradient(point), differences(weighted, point), 7);
      // The differences leave the operator at another point, as a line search does.
      const expected = differences(gradient, point);
      expectClose(
        filled(inputCount ** 2, (target) => operator.hessian(point, weights, target)),
        expected,
        7,
      );
      expect(filled(outputCount, (target) => operator.value(point, target))).toEqual(value(point));
    }
  };
  fc.assert(fc.property(shapes, fc.boolean(), check), { seed: 1, numRuns: 40 });
});

test("a value, a gradient and a Hessian at one point share their sweeps", () => {
  const operator = createReducedSpace(
    branchedNetwork({ inputs: 1, width: 3, outputs: 1, precision: "float32" }),
  );
  const sweeps = ["forward", "backward"].map((method) => vi.spyOn(NetworkEvaluator.prototype, method));
  const [point, weights] = [wave(2, 0), wave(1, 1)];
  operator.value(point, new Float64Array(1));
  operator.gradient(point, weights, new Float64Array(2));
  operator.hessian(point, weights, new Float64Array(4));
  expect(sweeps.map(({ mock }) => mock.calls.length)).toEqual([1, 1]);
  operator.hessian(point, wave(1, 2), new Float64Array(4));
  expect(sweeps.map(({ mock }) => mock.calls.length)).toEqual([1, 2]);
  vi.restoreAllMocks();
});
