import { NetworkEvaluator } from "@nadir/nn/internal";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseOnnx } from "../read/parse-onnx.ts";
import { relativeError, seededRandom } from "../testing/models.ts";
import { randomModel } from "../testing/random-model.ts";
import { randomPerceptron } from "../testing/random-perceptron.ts";
import { DerivativeSessions } from "./derivative-sessions.ts";
import { createGrayBox } from "./gray-box.ts";

// Small networks take the path of large ones.
vi.mock("./choose-settings.ts", async (original) => ({
  ...(await original()),
  shouldLendWeights: () => true,
}));

test("Jacobians agree with the host's gradients, before and after the turn to reverse sweeps", async () => {
  const reverseSweeps = vi.spyOn(DerivativeSessions.prototype, "adjoints");
  onTestFinished(() => reverseSweeps.mockRestore());
  const property = fc.asyncProperty(fc.noBias(fc.nat()), async (seed) => {
    const { bytes, point, random } = randomModel(seed);
    const fixedInputs = Array.from(point, (value, index) => (index === 1 ? value : undefined));
    const grayBox = await createGrayBox(parseOnnx(bytes), { fixedInputs });
    const { inputCount, outputCount } = grayBox;
    const [actual, expected] = [0, 1].map(() => new Float64Array(outputCount * inputCount));
    for (let visit = 0; visit < 5; visit++) {
      const input = Float64Array.from(
        point.filter((_, index) => index !== 1),
        (value) => value + random() / 100,
      );
      await grayBox.jacobian(input, actual);
      for (let output = 0; output < outputCount; output++) {
        const weights = new Float64Array(outputCount).with(output, 1);
        grayBox.gradient(input, weights, expected.subarray(output * inputCount));
      }
      expect(relativeError(actual, expected)).toBeLessThan(1e-12);
    }
    await grayBox.release();
  });
  await fc.assert(property, { seed: 5, numRuns: 100 });
  expect(reverseSweeps.mock.calls.length).toBeGreaterThan(10);
});

test("a Hessian reuses the gradient's adjoint sweep only at the same point and weights", async () => {
  const sweeps = vi.spyOn(NetworkEvaluator.prototype, "backward");
  onTestFinished(() => sweeps.mockRestore());
  const { bytes, point } = randomModel(1);
  const grayBox = await createGrayBox(parseOnnx(bytes));
  onTestFinished(grayBox.release);
  const input = Float64Array.from(point);
  const weights = new Float64Array(grayBox.outputCount).fill(1);
  const scratch = new Float64Array(input.length ** 2);
  grayBox.gradient(input, weights, scratch);
  await grayBox.hessian(input, weights, scratch);
  expect(sweeps).toHaveBeenCalledTimes(1);
  await grayBox.hessian(input, weights.fill(2), scratch);
  await grayBox.hessian(input.with(0, input[0] + 0.01), weights, scratch);
  expect(sweeps).toHaveBeenCalledTimes(3);
});

test("wide float32 layers, which are multiplied in bands, give the float64 Jacobian", async () => {
  const random = seededRandom(2);
  const network = randomPerceptron([5, 600, 528, 64, 3], random);
  const input = Float64Array.from({ length: 5 }, random);
  const jacobians = { float32: new Float64Array(15), float64: new Float64Array(15) };
  for (const [precision, jacobian] of Object.entries(jacobians)) {
    const grayBox = await createGrayBox(network, { precision });
    await grayBox.jacobian(input, jacobian);
    await grayBox.release();
  }
  expect(relativeError(jacobians.float32, jacobians.float64)).toBeLessThan(1e-6);
});
