import { expect, test } from "vitest";
import { expr, Model, sum } from "../index.ts";

function entropyModel() {
  const model = new Model();
  const shares = model.variables(20, { lower: 0, upper: 0.08, start: 0.07 });
  model.constrain(sum(shares), { equals: 1 });
  model.maximize(sum(shares.map((share, index) => expr`${share} * (${index / 5} - log(${share}))`)));
  return { model, shares };
}

test("a result's point and duals shorten the next solve, and leave the starts alone", async () => {
  const { model, shares } = entropyModel();
  const cold = await model.solve();
  const warm = await model.solve({ warmStart: cold });
  expect([warm.status, shares[0].start]).toEqual(["optimal", 0.07]);
  expect(warm.iterations).toBeLessThan(cold.iterations / 2);
  expect(warm.objective).toBeCloseTo(cold.objective, 6);
  const untouched = await model.solve({ warmStart: cold, maxIterations: 0 });
  expect(untouched.duals.rows[0]).toBeCloseTo(cold.duals.rows[0], 6);
});

test("variables and rows added since start from their own starts", async () => {
  const { model, shares } = entropyModel();
  const earlier = await model.solve();
  const added = model.variable({ start: 3 });
  model.constrain(expr`${added}^2 - ${shares[0]}`, { equals: 4 });
  const first = await model.solve({ warmStart: earlier, maxIterations: 0 });
  expect(first.value([shares[0], added])).toEqual([expect.closeTo(earlier.x[0], 6), 3]);
  const warm = await model.solve({ warmStart: earlier });
  expect(warm.value(added)).toBeCloseTo(Math.sqrt(4 + earlier.x[0]), 6);
});

test("a result of a larger model is refused", async () => {
  const small = new Model();
  small.variable();
  const warmStart = await entropyModel().model.solve();
  await expect(small.solve({ warmStart })).rejects.toThrow("it has 20 variables, but the model only 1");
});
