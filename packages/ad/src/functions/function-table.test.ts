import { expect, test } from "vitest";
import * as ad from "../index.ts";
import { denseDerivatives, expectClose } from "../testing/dense-derivatives.ts";
import { functionTable, kinds } from "./function-table.ts";

const builders = { ...ad };
const differentiable = kinds.filter((name, code) => functionTable[code]?.partials && name in ad);

test.each(differentiable)("the derivatives of %s agree with finite differences", async (name) => {
  const problem = { variableCount: 2, objective: builders[name](ad.variable(0), ad.variable(1)) };
  const positiveOnly = ["pow", "sqrt", "log", "log10"].includes(name);
  for (const a of name === "acosh" ? [1.3, 4] : [0.3, 0.9, positiveOnly ? 5 : -0.6]) {
    const at = (first, second) => denseDerivatives(problem, [a + first, 0.7 + second], [1]);
    const slopes = async (first, second) => {
      const [ahead, behind] = [await at(first, second), await at(-first, -second)].map((r) => [
        ...r.values,
        ...r.jacobian,
      ]);
      return ahead.map((entry, index) => (entry - behind[index]) / 2e-6);
    };
    const [[byA, aa, ab], [byB, , bb]] = [await slopes(1e-6, 0), await slopes(0, 1e-6)];
    const { jacobian, hessian } = await at(0, 0);
    expectClose([...jacobian, ...hessian], [byA, byB, aa, 0, ab, bb], 1e-7);
  }
});

test.each([
  ["erf", 0.5, 0.5204998778130465],
  ["erf", -2, -0.9953222650189527],
  ["erf", 4, 0.9999999845827421],
  ["erf", 30, 1],
  ["softplus", 0, Math.LN2],
  ["softplus", 1000, 1000],
  ["sigmoid", -1000, 0],
])("%s(%d)", (name, argument, expected) => {
  expect(builders[name](argument).constant).toBeCloseTo(expected, 14);
});
