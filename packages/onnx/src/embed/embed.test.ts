import { add, Model, mul, square, sub } from "@nadir/model";
import { forward, multilayerPerceptron } from "@nadir/nn";
import { expect, onTestFinished, test } from "vitest";
import { embed } from "./embed.ts";

/** tanh(a + 2b − c) */
const network = multilayerPerceptron([{ weights: Float32Array.of(1, 2, -1), bias: [0], activation: "tanh" }]);

test("solves to the known optimum, with a constant among the inputs", async () => {
  const model = new Model();
  const [a, b] = model.variables(2, { start: 0.2 });
  const { outputs, added, release } = await embed(model, network, [a, b, 0.25]);
  onTestFinished(release);
  expect(outputs[0].start).toBe(forward(network, [0.2, 0.2, 0.25])[0]);
  expect([added.variables.length, added.constraints.length]).toEqual([1, 1]);

  model.constrain(outputs[0], { lower: Math.tanh(1) });
  model.minimize(add(square(a), square(b)));
  const result = await model.solve();
  // The point of a + 2b = 1.25 that is nearest the origin.
  expect(result.status).toBe("optimal");
  expect(result.value(a)).toBeCloseTo(0.25, 7);
  expect(result.value(b)).toBeCloseTo(0.5, 7);
  expect(result.size).toMatchObject({
    variables: 3,
    constraints: 2,
    jacobianNonzeros: 4,
    hessianNonzeros: 3,
  });
});

test("takes expressions, a variable twice, and one network twice", async () => {
  const model = new Model();
  const x = model.variable({ start: 0 });
  const constant = await embed(model, network, [0.5, 0, 0]);
  const varying = await embed(model, network, [x, x, mul(2, x)]);
  onTestFinished(varying.release);
  model.minimize(square(sub(varying.outputs[0], constant.outputs[0])));
  const result = await model.solve();
  expect(result.status).toBe("optimal");
  expect(result.value(x)).toBeCloseTo(0.5, 6);
});

test("refuses inputs that do not fit, and an unknown formulation", async () => {
  const model = new Model();
  await expect(embed(model, network, [1, 2], { name: "yield" })).rejects.toThrow(
    "yield takes 3 inputs, but was given 2",
  );
  await expect(embed(model, network, [1, Number.NaN, 3])).rejects.toThrow("input 1 of network is NaN");
  await expect(embed(model, network, [1, 2, 3], { formulation: "other" })).rejects.toThrow(
    "unknown formulation",
  );
});
