import { expect, test } from "vitest";
import * as ad from "../index.ts";
import { denseDerivatives, expectClose } from "../testing/dense-derivatives.ts";

const variables = (count) => Array.from({ length: count }, (_, index) => ad.variable(index));

test.each([
  ["a sum", ad.sum],
  ["a chain of additions", (terms) => terms.reduce((total, term) => ad.add(total, term))],
])("%s of a million squares", (_name, total) => {
  const count = 1e6;
  const program = ad.compile({ variableCount: count, objective: total(variables(count).map(ad.square)) });
  const x = new Float64Array(count).fill(3);
  const [gradient, hessian, none] = [count, count, 0].map((length) => new Float64Array(length));
  expect(program.values(x, none)).toBe(9 * count);
  program.derivatives(x, gradient, none);
  program.hessian(x, 1, none, hessian);
  expect(gradient.every((entry) => entry === 6) && hessian.every((entry) => entry === 2)).toBe(true);
});

test.each([
  ["nesting 100,000 deep", 100_000, 0.5, ad.sin, (v) => [Math.sin(v), Math.cos(v), -Math.sin(v)]],
  [
    "a graph that doubles 1,000 times",
    1000,
    -0.3,
    (e) => ad.add(ad.mul(e, e), e),
    (v) => [v * v + v, 2 * v + 1, 2],
  ],
  ["a linear graph that doubles 1,000 times", 1000, 1, (e) => ad.div(ad.add(e, e), 2), (v) => [v, 1, 0]],
])("%s", async (_name, depth, start, wrap, rule) => {
  let objective = ad.variable(0);
  let [value, first, second] = [start, 1, 0];
  for (let level = 0; level < depth; level++) {
    objective = wrap(objective);
    const [next, slope, curvature] = rule(value);
    [value, first, second] = [next, slope * first, slope * second + curvature * first * first];
  }
  const { values, jacobian, hessian } = await denseDerivatives({ variableCount: 1, objective }, [start], [1]);
  const ratios = [values[0] / value, jacobian[0] / first, second ? hessian[0] / second : 1 + hessian[0]];
  expectClose([...ratios, ad.evaluate(objective, [start]) / value], [1, 1, 1, 1], 1e-8);
});

test("the square of a huge sum has a gradient, and its dense Hessian is refused", () => {
  const count = 100_000;
  const program = ad.compile({ variableCount: count, objective: ad.square(ad.sum(variables(count))) });
  const gradient = new Float64Array(count);
  program.derivatives(new Float64Array(count).fill(1), gradient, new Float64Array(0));
  expect(gradient.every((entry) => entry === 2 * count)).toBe(true);
  expect(() => program.hessianPattern).toThrow(ad.SizeLimitError);
});
