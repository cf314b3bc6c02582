import { Model, sum } from "@nadir/model";
import { expect, test } from "vitest";
import { createReducedSpace, embed, multilayerPerceptron, train } from "./index.ts";
import { seededRandom, uniformWeights } from "./train/seeded-random.ts";

const WIDTHS = [31, 201, 203, 3];
const random = seededRandom(1);
const network = multilayerPerceptron(
  WIDTHS.slice(1).map((width, layer) => ({
    weights: uniformWeights(width * WIDTHS[layer], 0.1, random),
    bias: uniformWeights(width, 0.3, random),
    activation: layer < 2 ? "tanh" : undefined,
  })),
);

test.each(["reduced-space", "full-space"])(
  "%s ends at the same bits on any number of threads",
  async (formulation) => {
    const solveOn = async (threads) => {
      const model = new Model();
      const inputs = model.variables(WIDTHS[0], { lower: -1, upper: 1 });
      const { outputs } = await embed(model, network, inputs, { formulation, kkt: "schur", threads });
      model.minimize(sum(outputs));
      const result = await model.solve({ threads });
      expect(result.status).toBe("optimal");
      return result.value(inputs);
    };
    expect(await solveOn(3)).toEqual(await solveOn(1));
  },
);

test.each(["adam", "guided-ridge"])("%s trains the same network on any number of threads", (method) => {
  const inputs = Array.from({ length: 200 }, () => [random(), random()]);
  const data = { inputs, targets: inputs.map(([x, y]) => [x * y]) };
  const [alone, shared] = [1, 3].map((threads) =>
    train(data, { hidden: [121, 123], maxEpochs: 10, method, threads }),
  );
  expect([shared.trainingRmse, shared.heldOutRmse]).toEqual([alone.trainingRmse, alone.heldOutRmse]);
});

test("a count that is no positive whole number is refused", async () => {
  expect(() => createReducedSpace(network, { threads: 0 })).toThrow("threads");
  expect(() => train({ inputs: [[1]], targets: [[1]] }, { hidden: [], threads: 1.5 })).toThrow("threads");
  await expect(embed(new Model(), network, new Array(WIDTHS[0]).fill(0), { threads: -1 })).rejects.toThrow(
    "threads",
  );
});
