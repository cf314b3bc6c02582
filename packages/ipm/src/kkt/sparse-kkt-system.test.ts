import { expect, test } from "vitest";
import { ProgramError, solve } from "../index.ts";

/** Minimizes Σ(x − t)² over periods t, where x may rise by ½ from one to the next. */
function ramp(periods: number) {
  const indices = Array.from({ length: periods }, (_, period) => period);
  const steps = indices.slice(0, -1);
  return {
    start: indices.map(() => 0),
    variableLower: indices.map(() => -Infinity),
    variableUpper: indices.map(() => Infinity),
    constraintLower: steps.map(() => -Infinity),
    constraintUpper: steps.map(() => 0.5),
    jacobianPattern: {
      rows: steps.flatMap((step) => [step, step]),
      columns: steps.flatMap((step) => [step, step + 1]),
    },
    hessianPattern: { rows: indices, columns: indices },
    variableBlocks: indices.map((period) => period >> 2),
    values(x, constraints) {
      for (const step of steps) constraints[step] = x[step + 1] - x[step];
      return indices.reduce((total, period) => total + (x[period] - period) ** 2, 0);
    },
    derivatives(x, gradient, jacobian) {
      gradient.set(indices.map((period) => 2 * (x[period] - period)));
      jacobian.set(steps.flatMap(() => [-1, 1]));
    },
    hessian: (_x, weight, _multipliers, hessian) => void hessian.fill(2 * weight),
  };
}

test.each(["automatic", "minimum-degree", "nested-dissection"])(
  "solves a chain of blocks, ordered by %s",
  async (ordering) => {
    const { status, x } = await solve(ramp(21), { ordering });
    expect(status).toBe("optimal");
    // Every ramp binds, and the line passes through the targets' mean.
    for (const [period, value] of x.entries()) expect(value).toBeCloseTo(5 + period / 2, 5);
  },
);

test("refuses bad blocks and an unknown ordering", async () => {
  for (const variableBlocks of [[0], [0, -2], [0, 0.5]])
    await expect(solve({ ...ramp(2), variableBlocks })).rejects.toThrow(/variableBlocks/);
  await expect(solve(ramp(2), { ordering: "best" })).rejects.toThrow(ProgramError);
});
