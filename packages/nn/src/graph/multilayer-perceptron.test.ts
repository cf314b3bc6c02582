import { expect, test } from "vitest";
import { forward } from "../evaluate/forward.ts";
import { multilayerPerceptron } from "./multilayer-perceptron.ts";

const hidden = { weights: Float32Array.of(0.1, 2, -3, 4, 0, 1), bias: [1, -1], activation: "tanh" };
const last = { weights: Float64Array.of(0.3, -2), bias: [59.4] };

test("computes in float64 from the stored weights", () => {
  const network = multilayerPerceptron([hidden, last], { metadata: { unit: "Hz" } });
  expect(network).toMatchObject({
    inputCount: 3,
    outputCount: 1,
    parameterCount: 11,
    metadata: { unit: "Hz" },
  });
  const expected =
    59.4 + 0.3 * Math.tanh(Math.fround(0.1) * 0.1 + 0.4 - 0.9 + 1) - 2 * Math.tanh(0.4 + 0.3 - 1);
  expect(forward(network, [0.1, 0.2, 0.3])[0]).toBeCloseTo(expected, 13);
});

test("refuses sizes that do not fit", () => {
  expect(() => multilayerPerceptron([])).toThrow("at least one layer");
  expect(() => multilayerPerceptron([hidden, hidden])).toThrow("layer 1 has 6 weights");
  expect(() => forward(multilayerPerceptron([hidden]), [1])).toThrow("takes 3 inputs, but was given 1");
});
