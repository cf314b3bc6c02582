import { existsSync } from "node:fs";
import { Model, ModelError, mul } from "@nadir/model";
import { createReducedSpace, forward, multilayerPerceptron } from "@nadir/nn";
import { describe, expect, test } from "vitest";
import { readOnnx } from "../node.ts";
import { embed } from "./embed.ts";

const layer = (weights, bias, activation) => ({ weights: Float64Array.from(weights), bias, activation });
/** |x − 1| + 2 */
const vee = multilayerPerceptron([layer([1, -1], [-1, 1], "relu"), layer([1, 1], [2])]);

function randomNetwork(widths, outputScale) {
  let state = 12345;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return (2 * state) / 2147483647 - 1;
  };
  const draw = (length, size) => Array.from({ length }, () => size * random());
  return multilayerPerceptron(
    widths.slice(1).map((height, at) => {
      const isLast = at === widths.length - 2;
      const size = Math.sqrt(6 / widths[at]) * (isLast ? outputScale : 1);
      return layer(draw(height * widths[at], size), draw(height, 0.5), isLast ? undefined : "relu");
    }),
  );
}

const folder = `${process.env.NADIR_DATA}/onnx/omlt`;

describe.each([
  { formulation: "gray-box" },
  { formulation: "reduced-space" },
  { formulation: "full-space" },
  { formulation: "full-space", relu: "complementarity" },
])("ReLU in $formulation $relu", (options) => {
  async function setUp(network, inputBounds) {
    const model = new Model();
    const x = model.variables(network.inputCount);
    return { model, x, ...(await embed(model, network, x, { ...options, inputBounds })) };
  }

  async function expectTrueOptima(network) {
    const { model, outputs, release } = await setUp(network, { lower: -1, upper: 1 });
    for (const sense of ["minimize", "maximize"]) {
      model[sense](outputs[0]);
      const result = await model.solve();
      expect(result.status).toBe("optimal");
      expect(result.objective).toBeCloseTo(forward(network, result.x.subarray(0, network.inputCount))[0], 4);
    }
    await release();
  }

  test("finds a minimum on a kink as one solve, even after widening bounds that had fixed the units", async () => {
    const { model, x, outputs, gap, release } = await setUp(vee, { lower: 2, upper: 3 });
    model.minimize(outputs[0]);
    expect((await model.solve()).objective).toBeCloseTo(3, 6);
    x[0].lower = -4;
    const log = [];
    const result = await model.solve({
      method: "few-visits",
      onIteration: ({ iteration }) => log.push(iteration),
    });
    expect(result).toMatchObject({ status: "optimal", method: "direct" });
    expect(result.value(x[0])).toBeCloseTo(1, 5);
    expect(result.objective).toBeCloseTo(2, 5);
    expect(gap(result)).toBeLessThan(1e-6);
    expect(log).toEqual([...Array(result.iterations + 1).keys()]);
    await release();
  });

  test("meets a limit that the loosest smoothing cannot", async () => {
    const ramp = multilayerPerceptron([layer([1], [-1], "relu")]);
    const { model, x, outputs, release } = await setUp(ramp, { lower: -3, upper: 3 });
    model.constrain(outputs[0], { upper: 0.001 });
    model.maximize(x[0]);
    const result = await model.solve();
    expect(result.status).toBe("optimal");
    expect(result.objective).toBeCloseTo(1.001, 5);
    await release();
  });

  test("bounds an input that is an expression", async () => {
    const model = new Model();
    const x = model.variable();
    const { outputs, release } = await embed(model, vee, [mul(2, x)], {
      ...options,
      inputBounds: { upper: [0.5] },
    });
    model.minimize(outputs[0]);
    expect((await model.solve()).value(x)).toBeCloseTo(0.25, 6);
    await release();
  });

  test.each([
    [[2, 10, 1], 1000],
    [[3, 8, 8, 1], 1],
  ])("optimizes a random %j network of scale %d", (widths, scale) =>
    expectTrueOptima(randomNetwork(widths, scale)),
  );

  test.skipIf(!existsSync(folder))("optimizes a Keras network (needs NADIR_DATA)", async () =>
    expectTrueOptima(await readOnnx(`${folder}/keras_linear_131_relu.onnx`)),
  );
});

test("an operator on its own is the true network", () => {
  const output = new Float64Array(1);
  createReducedSpace(vee).value(Float64Array.of(1), output);
  expect(output[0]).toBe(2);
});

test.each([
  { relu: "complementarity" },
  { relu: "exact" },
  { inputBounds: { lower: [0, 0] } },
  { inputBounds: { lower: 6 } },
  { inputBounds: { upper: Number.NaN } },
  { inputBounds: [0, 1] },
])("refuses %j and leaves the model as it was", async (options) => {
  const model = new Model();
  const x = model.variable({ lower: -5, upper: 5 });
  await expect(embed(model, vee, [x], options)).rejects.toThrow(ModelError);
  expect([x.lower, x.upper, model.allVariables.length, model.allParameters.length]).toEqual([-5, 5, 1, 0]);
});
