import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import * as ad from "../index.ts";
import { denseDerivatives, expectClose } from "../testing/dense-derivatives.ts";
import { jetsOf } from "../testing/jets.ts";
import { randomProblem } from "../testing/random-problem.ts";

const [x, y, z] = [0, 1, 2].map(ad.variable);
const pairs = (pattern) => Array.from(pattern.rows, (row, at) => `${row},${pattern.columns[at]}`).sort();
/** Too large for one element, so whatever is applied to it reads an intermediate. */
const long = (term) => ad.dot(new Array(64).fill(1 / 64), new Array(64).fill(term));

afterEach(() => vi.restoreAllMocks());

describe("random graphs", () => {
  test("agree with dense forward differentiation", () =>
    fc.assert(
      fc.asyncProperty(randomProblem, async ({ problem, rows, x, weights }) => {
        const actual = await denseDerivatives(problem, x, weights);
        const jets = jetsOf(rows, x, problem.parameters);
        const lower = jets[0].hessian.map((_, at) =>
          at % x.length > at / x.length
            ? 0
            : jets.reduce((total, jet, row) => total + weights[row] * jet.hessian[at], 0),
        );
        expectClose(
          actual.values,
          jets.map((jet) => jet.value),
          1e-10,
        );
        expectClose(await ad.evaluateAll(rows, x, problem.parameters), actual.values, 1e-10);
        expectClose(
          actual.jacobian,
          jets.flatMap((jet) => jet.gradient),
          1e-9,
        );
        expectClose(actual.hessian, lower, 1e-9);
      }),
      { seed: 1, numRuns: 600 },
    ));

  test("agree with finite differences", () =>
    fc.assert(
      fc.asyncProperty(randomProblem, async ({ problem, x, weights }) => {
        const at = (shift) => denseDerivatives(problem, x.with(0, x[0] + shift), weights);
        const [here, ahead, behind] = [await at(0), await at(1e-6), await at(-1e-6)];
        const slope = (part, entry) => (ahead[part][entry] - behind[part][entry]) / 2e-6;
        const firstColumn = (matrix) => matrix.filter((_, entry) => entry % x.length === 0);
        expectClose(
          firstColumn(here.jacobian),
          weights.map((_, row) => slope("values", row)),
          1e-5,
        );
        const curvature = x.map((_, column) =>
          weights.reduce(
            (total, weight, row) => total + weight * slope("jacobian", row * x.length + column),
            0,
          ),
        );
        expectClose(firstColumn(here.hessian), curvature, 1e-5);
      }),
      { seed: 2, numRuns: 100 },
    ));

  test("give the same bits compiled and interpreted", () =>
    fc.assert(
      fc.asyncProperty(randomProblem, async ({ problem, x, weights }) => {
        expect(await denseDerivatives(problem, x, weights, { mode: "compiled" })).toEqual(
          await denseDerivatives(problem, x, weights, { mode: "interpreted" }),
        );
      }),
      { seed: 3, numRuns: 150 },
    ));
});

test("generates only valid code", async () => {
  const compileModule = vi.spyOn(WebAssembly, "Module");
  for (const { problem, x, weights } of fc.sample(randomProblem, { seed: 4, numRuns: 50 })) {
    await denseDerivatives(problem, x, weights, { mode: "compiled" });
  }
  expect(compileModule.mock.calls.length).toBeGreaterThan(50);
  expect(compileModule.mock.calls.every(([bytes]) => WebAssembly.validate(bytes))).toBe(true);
});

describe("patterns", () => {
  test.each([
    ["linear", ad.sub(ad.div(x, 2), ad.sum([x, y, 3])), ["0,0", "0,1"], []],
    ["bilinear", ad.mul(ad.add(x, y), z), ["0,0", "0,1", "0,2"], ["2,0", "2,1"]],
    ["bilinear in a long sum", ad.mul(long(x), y), ["0,0", "0,1"], ["1,0"]],
    ["quotient", ad.div(x, y), ["0,0", "0,1"], ["1,0", "1,1"]],
    ["separable", ad.add(ad.square(x), ad.sin(y)), ["0,0", "0,1"], ["0,0", "1,1"]],
    ["scaled by a parameter", ad.mul(ad.exp(ad.parameter(0)), x), ["0,0"], []],
    ["piecewise linear", ad.max(ad.abs(x), y), ["0,0", "0,1"], []],
    ["a zero coefficient", ad.dot([0, 1], [ad.sin(x), y]), ["0,1"], []],
    ["a condition", ad.ifElse(ad.lessThan(long(ad.sin(x)), 0), y, 1), ["0,1"], []],
  ])("%s", (_name, row, jacobian, hessian) => {
    const program = ad.compile({ variableCount: 3, constraints: [row], parameters: Float64Array.of(1) });
    expect(pairs(program.jacobianPattern)).toEqual(jacobian);
    expect(pairs(program.hessianPattern)).toEqual(hessian);
  });
});

describe.each(["compiled", "interpreted"] as const)("%s", (mode) => {
  const at = (objective, point, parameters = []) =>
    denseDerivatives(
      { variableCount: point.length, objective, parameters: Float64Array.from(parameters) },
      point,
      [1],
      { mode },
    );

  test.each([
    [0, 0, [1, 0, 0]],
    [0, 1, [0, 1, 0]],
    [0, 2, [0, 0, 2]],
    [0, 3, [0, 0, 0]],
    [-2, 3, [-8, 12, -12]],
    [-2, -1, [-0.5, -0.25, -0.25]],
    [-1, 21, [-1, 21, -420]],
    [4, 1.5, [8, 3, 0.375]],
  ])("%d to the power %d, as a constant and as a parameter", async (base, exponent, expected) => {
    for (const operand of [exponent, ad.parameter(0)]) {
      const { values, jacobian, hessian } = await at(ad.pow(x, operand), [base], [exponent]);
      expect([...values, ...jacobian, ...hessian]).toEqual(expected);
    }
  });

  test("a power of zero is flat in its exponent", async () => {
    expect(await at(ad.pow(x, y), [0, 3])).toEqual({ values: [0], jacobian: [0, 0], hessian: [0, 0, 0, 0] });
  });

  test.each([
    ["ifElse", ad.ifElse(ad.greaterThan(x, 0), ad.sqrt(x), ad.square(x))],
    ["ifElse over an intermediate", ad.ifElse(ad.greaterThan(x, 0), long(ad.sqrt(x)), ad.square(x))],
    ["a power of max", ad.add(ad.pow(ad.max(x, 0), 1.5), ad.square(x))],
    ["a power of a long max", ad.add(ad.pow(long(ad.max(x, 0)), 0.3), ad.square(x))],
  ])("the branch not taken leaves no NaN: %s", async (_name, objective) => {
    expect(await at(objective, [-3])).toEqual({ values: [9], jacobian: [-6], hessian: [2] });
  });

  test("a zero multiplier hides an infinite second derivative", async () => {
    const constraints = [ad.pow(x, 1.5), ad.pow(long(x), 1.5), ad.sqrt(long(ad.square(x)))];
    const problem = { variableCount: 1, objective: ad.square(x), constraints };
    expect((await denseDerivatives(problem, [0], [0, 0, 0, 1], { mode })).hessian).toEqual([2]);
  });
});

test("interprets where generating code is forbidden", async () => {
  ad.compile({ variableCount: 0 }); // Loads the package's own module.
  const refuse = vi.spyOn(WebAssembly, "Module").mockImplementation(
    class {
      constructor() {
        throw new WebAssembly.CompileError("Code generation disallowed by embedder");
      }
    },
  );
  const result = await denseDerivatives({ variableCount: 1, objective: ad.pow(x, 3) }, [2], [1], {
    mode: "compiled",
  });
  expect(result).toEqual({ values: [8], jacobian: [12], hessian: [12] });
  expect(refuse).toHaveBeenCalled();
});

test("follows parameters and points that change in place", () => {
  const parameters = Float64Array.of(2);
  const objective = ad.mul(ad.parameter(0), ad.exp(x));
  const { derivatives } = ad.compile({ variableCount: 1, objective, parameters });
  const [point, gradient, none] = [1, 1, 0].map((length) => new Float64Array(length));
  const slope = () => derivatives(point, gradient, none) ?? gradient[0];
  expect(slope()).toBe(2);
  parameters[0] = 5;
  expect(slope()).toBe(5);
  point[0] = 1;
  expect(slope()).toBe(5 * Math.exp(1));
});

test("shows each leaf once, and stays usable after an error", () => {
  const checkLeaf = vi.fn();
  const objective = ad.mul(ad.sin(x), ad.add(x, y));
  expect(() => ad.compile({ variableCount: 1, objective })).toThrow("uses variable 1, but there are only 1");
  expect(() => ad.compile({ variableCount: 2, constraints: [objective, undefined] })).toThrow(
    ad.OperandError,
  );
  const program = ad.compile({ variableCount: 2, objective }, { checkLeaf });
  expect(checkLeaf.mock.calls).toEqual([[x], [y]]);
  expect(program.values(Float64Array.of(1, 2), new Float64Array(0))).toBe(3 * Math.sin(1));
  expect(() => program.values(Float64Array.of(1), new Float64Array(0))).toThrow(
    "x has 1 entries, but needs 2",
  );
});
