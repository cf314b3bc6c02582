import { expect, test } from "vitest";
import { add, Model, square, sub, sum } from "../index.ts";

test("an approximate Hessian solves a model whose exact one would have 450 million entries", async () => {
  const count = 30_000;
  const model = new Model();
  const x = model.variables(count);
  model.minimize(add(square(sub(sum(x), count)), sum(x.map((entry) => square(entry)))));
  const result = await model.solve({ hessian: "approximate", tolerance: 1e-6 });
  expect(result.status).toBe("optimal");
  expect(result.value(x[0])).toBeCloseTo(count / (count + 1), 6);
});
