// What the contract asks of a runtime. Arguments and results are plain data, so that they can cross into a browser.

import { add, Model, square } from "@nadir/model";
import { multilayerPerceptron } from "@nadir/nn";
import { embed } from "../../embed/embed.ts";
import { createGrayBox, type GrayBox, type GrayBoxOptions } from "../../gray-box/gray-box.ts";
import { contractNetworks, numbers } from "./contract-networks.ts";

/** The value and derivatives at a fixed point, reached from another so that stale results would show. */
export async function expand(
  operator: Pick<GrayBox, "inputCount" | "outputCount" | "value" | "gradient"> & {
    jacobian(input: Float64Array, jacobian: Float64Array): unknown;
    hessian(input: Float64Array, weights: Float64Array, hessian: Float64Array): unknown;
  },
) {
  const { inputCount, outputCount } = operator;
  const [value, gradient, jacobian, hessian] = [
    outputCount,
    inputCount,
    outputCount * inputCount,
    inputCount ** 2,
  ].map((length) => new Float64Array(length).fill(Number.NaN));
  for (const phase of [1, 2]) {
    const [input, weights] = [numbers(inputCount, phase), numbers(outputCount, phase + 2)];
    operator.value(input, value);
    operator.gradient(input, weights, gradient);
    await operator.jacobian(input, jacobian);
    await operator.hessian(input, weights, hessian);
  }
  return { value: [...value], gradient: [...gradient], jacobian: [...jacobian], hessian: [...hessian] };
}

export async function differentiate({
  network,
  ...options
}: GrayBoxOptions & { network: keyof typeof contractNetworks }) {
  const grayBox = await createGrayBox(contractNetworks[network](), options);
  try {
    return { runtime: grayBox.runtime, precision: grayBox.precision, ...(await expand(grayBox)) };
  } finally {
    await grayBox.release();
  }
}

/** The point nearest the origin with tanh(a + 2b − ¼) ≥ tanh(1), which is (¼, ½). */
export async function solve(options: GrayBoxOptions) {
  const network = multilayerPerceptron([
    { weights: Float32Array.of(1, 2, -1), bias: [0], activation: "tanh" },
  ]);
  const model = new Model();
  const [a, b] = model.variables(2, { start: 0.2 });
  const { outputs, gap, release } = await embed(model, network, [a, b, 0.25], options);
  model.constrain(outputs[0], { lower: Math.tanh(1) });
  model.minimize(add(square(a), square(b)));
  const result = await model.solve();
  await release();
  return { status: result.status, point: [result.value(a), result.value(b)], gap: gap(result) };
}

/** The error that the options bring. */
export async function refusal(options: GrayBoxOptions) {
  try {
    await differentiate({ network: "primitives", ...options });
    return undefined;
  } catch (error) {
    const { name, message } = error as Error;
    return { name, message };
  }
}
