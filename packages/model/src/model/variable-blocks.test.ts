import { sparseKktSystem } from "@nadir/ipm";
import { expect, test } from "vitest";
import { add, Model, ModelError, mul, sub, sum } from "../index.ts";

test("blocks reach the KKT system, and leave the optimum alone", async () => {
  // Each scenario pays (own − target)² with own = shared, so the optimum is the targets' mean.
  const model = new Model();
  const shared = model.variable();
  const costs = [1, 2, 6].map((target) => {
    const [own, miss] = model.variables(2);
    model.constrain(sub(own, shared), { equals: 0 });
    model.constrain(sub(add(miss, target), own), { equals: 0 });
    model.block([miss, own]);
    return mul(miss, miss);
  });
  const [first, last] = [model.allVariables[1], model.allVariables[5]];
  model.constrain(sub(last, first), { upper: 1 });
  model.variable({ lower: 0, upper: 0 });
  model.minimize(sum(costs));
  let blocks: number[] = [];
  const result = await model.solve({
    kktSystem(structure) {
      blocks = [...(structure.variableBlocks ?? [])];
      return sparseKktSystem(structure);
    },
  });
  expect(blocks).toEqual([-1, 0, 0, 1, 1, 2, 2, -1]);
  expect(result.status).toBe("optimal");
  expect(result.value(shared)).toBeCloseTo(3, 7);
});

test("refuses a variable of another model or another block", () => {
  const model = new Model();
  const variable = model.variable({ name: "flow" });
  expect(() => model.block([new Model().variable()])).toThrow(ModelError);
  model.block([variable]);
  expect(() => model.block([variable])).toThrow(/"flow" is already in a block/);
});
