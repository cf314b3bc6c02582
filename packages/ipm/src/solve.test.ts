import { add, dot, exp, log, mul, neg, pow, sqrt, square, sub, sum } from "@nadir/ad";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { formatIteration, iterationHeader, ProgramError, solve } from "./index.ts";
import { HS71_OPTIMUM, hs71, kktError, programOf, rosenbrock } from "./testing/programs.ts";

const MODES = [
  { hessian: "exact", barrierStrategy: "monotone" },
  { hessian: "exact", barrierStrategy: "adaptive" },
  { hessian: "approximate", barrierStrategy: "monotone" },
  { hessian: "approximate", barrierStrategy: "adaptive" },
];

describe.each(MODES)("$hessian Hessian, $barrierStrategy barrier", (mode) => {
  test("reaches the published optimum of HS71 with valid multipliers", async () => {
    const solution = await solve(hs71(), mode);
    expect(solution.status).toBe("optimal");
    expect(solution.objective).toBeCloseTo(HS71_OPTIMUM, 5);
    expect(solution.iterations).toBeLessThan(20);
    expect(await kktError(hs71(), solution)).toBeLessThan(1e-6);
  });

  test("follows Rosenbrock's valley", async () => {
    const { status, x } = await solve(rosenbrock(), mode);
    expect(status).toBe("optimal");
    expect(x[0]).toBeCloseTo(1, 6);
  });

  // Steps that keep the linearized rows and the bounds stall at x < 0, where the violation has no local minimum.
  test("gets through Wächter and Biegler's counterexample by restoration", async () => {
    const program = programOf({
      start: [-3, 1, 1],
      lower: [-Infinity, 0, 0],
      objective: ([x]) => x,
      rows: ([x, y, z]) => [
        [sub(square(x), y), -1, -1],
        [sub(x, z), 1, 1],
      ],
    });
    const solution = await solve(program, mode);
    expect(solution.status).toBe("optimal");
    expect(solution.objective).toBeCloseTo(1, 6);
  });

  test("calls disjoint discs infeasible", async () => {
    const disc = (x, y, centre) => [add(square(sub(x, centre)), square(y)), -Infinity, 1];
    const program = programOf({
      start: [0.3, 2],
      objective: ([x, y]) => add(x, y),
      rows: ([x, y]) => [disc(x, y, -2), disc(x, y, 2)],
    });
    const solution = await solve(program, mode);
    expect(solution.status).toBe("infeasible");
    expect(solution.violation).toBeCloseTo(3, 2);
  });

  test("has memory enough for restoration with every bound present", async () => {
    const program = programOf({
      start: Array(4000).fill(0.5),
      lower: -1,
      upper: 1,
      objective: (x) => sum(x.map((entry) => square(entry))),
      rows: (x) => x.map((entry) => [exp(entry), 4, 5]),
    });
    expect((await solve(program, mode)).status).toBe("infeasible");
  });

  test("meets the KKT conditions of random feasible convex programs", async () => {
    const number = fc.integer({ min: -20, max: 20 }).map((value) => value / 5);
    const vector = fc.array(number, { minLength: 5, maxLength: 5 });
    const row = fc.record({ coefficients: vector, kind: fc.constantFrom("equal", "below", "range", "ball") });
    const problem = fc.record({
      inside: vector,
      target: vector,
      start: vector,
      rows: fc.array(row, { maxLength: 7 }),
    });
    const property = fc.asyncProperty(problem, async ({ inside, target, start, rows }) => {
      const rowFor = (x, { coefficients, kind }) => {
        const level = coefficients.reduce((total, value, index) => total + value * inside[index], 0);
        if (kind === "ball")
          return [sum(x.map((entry, index) => square(sub(entry, inside[index])))), -Infinity, 2];
        const lower = { equal: level, below: -Infinity, range: level - 1 }[kind];
        return [dot(coefficients, x), lower, kind === "equal" ? level : level + 0.5];
      };
      const program = programOf({
        start,
        lower: inside.map((value, index) => (index % 2 ? value - 1 : -Infinity)),
        upper: inside.map((value, index) => (index % 3 ? value + 1 : Infinity)),
        objective: (x) =>
          sum(x.map((entry, index) => add(square(sub(entry, target[index])), exp(mul(0.3, entry))))),
        rows: (x) => rows.map((entry) => rowFor(x, entry)),
      });
      const solution = await solve(program, { ...mode, tolerance: 1e-7 });
      expect(solution.status).toBe("optimal");
      expect(await kktError(program, solution)).toBeLessThan(1e-5);
    });
    await fc.assert(property, { seed: 7, numRuns: 60 });
  });
});

describe("awkward programs", () => {
  test("more redundant equalities than variables", async () => {
    const program = programOf({
      start: [3, -1],
      objective: ([x, y]) => add(square(x), square(y)),
      rows: ([x, y]) => [1, 2, 3, 4, 5].map((factor) => [mul(factor, add(x, y)), factor, factor]),
    });
    const { status, x } = await solve(program);
    expect(status).toBe("optimal");
    expect(x[0]).toBeCloseTo(0.5, 7);
  });

  test("a fixed variable stays put and gets its multiplier", async () => {
    const program = hs71({ upper: [1, 5, 5, 5] });
    const solution = await solve(program);
    expect(solution.x[0]).toBe(1);
    expect(solution.objective).toBeCloseTo(HS71_OPTIMUM, 5);
    expect(await kktError(program, solution)).toBeLessThan(1e-6);
  });

  test("all variables fixed, a row without bounds, or no variables at all", async () => {
    const base = { start: [0], lower: 2, upper: 2, objective: ([x]) => square(x) };
    const free = ([x]) => [[x, -Infinity, Infinity]];
    expect(await solve(programOf({ ...base, rows: free }))).toMatchObject({
      status: "optimal",
      objective: 4,
    });
    expect(await solve(programOf({ ...base, rows: ([x]) => [[x, 3, 3]] }))).toMatchObject({
      status: "infeasible",
    });
    expect(await solve(programOf({ start: [], objective: () => 5 }))).toMatchObject({
      status: "optimal",
      objective: 5,
    });
  });

  test("a wild step out of the feasible set is not taken for unboundedness", async () => {
    // The row is so steep at the start that scaling all but hides y in it.
    const program = programOf({
      start: [60, 0],
      objective: ([, y]) => y,
      rows: ([x, y]) => [[sub(add(exp(x), exp(neg(x))), y), -Infinity, 0]],
    });
    const solution = await solve(program);
    expect(solution.status).toBe("optimal");
    expect(solution.objective).toBeCloseTo(2, 6);
  });

  test("a steep start does not loosen the test at the end", async () => {
    const { status, x } = await solve(programOf({ start: [25], objective: ([x]) => sub(exp(x), mul(2, x)) }));
    expect(status).toBe("optimal");
    expect(Math.exp(x[0])).toBeCloseTo(2, 5);
  });

  test("the multiplier of a bound fits the returned point where curvature is huge", async () => {
    const program = programOf({ start: [1], lower: 1e-7, objective: ([x]) => mul(x, add(log(x), 20)) });
    const solution = await solve(program);
    expect(solution.status).toBe("optimal");
    expect(await kktError(program, solution)).toBeLessThan(1e-5);
  });

  test("a step into NaN backtracks", async () => {
    const { status, x } = await solve(programOf({ start: [10], objective: ([x]) => sub(x, log(x)) }));
    expect(status).toBe("optimal");
    expect(x[0]).toBeCloseTo(1, 7);
  });

  test("NaN at the start names the row", async () => {
    const program = programOf({ start: [-1], objective: ([x]) => x, rows: ([x]) => [[sqrt(x), 1, 2]] });
    expect(await solve(program)).toMatchObject({
      status: "failed",
      message: "At the start, constraint 0 is NaN.",
    });
  });

  test("an infinite second derivative at the start", async () => {
    const program = programOf({ start: [0], objective: ([x]) => sub(pow(x, 1.5), mul(3, x)) });
    expect((await solve(program)).x[0]).toBeCloseTo(4, 6);
  });

  test("an unbounded objective", async () => {
    const program = programOf({
      start: [1, 1],
      lower: 0,
      objective: ([x, y]) => neg(add(x, y)),
      rows: ([x, y]) => [[sub(x, y), 0, 1]],
    });
    expect((await solve(program)).status).toBe("unbounded");
  });

  test("the answer keeps its true bounds without breaking a steep row", async () => {
    const program = programOf({
      start: [2, 0],
      lower: [1, -Infinity],
      objective: ([x]) => x,
      rows: ([x, y]) => [[sub(mul(1e6, x), y), 1e6, 1e6]],
    });
    const { x, violation } = await solve(program);
    expect(x[0]).toBeGreaterThanOrEqual(1);
    expect(violation).toBeLessThan(1e-6);
  });

  test("noisy derivatives end at their floor, and say so", async () => {
    const exact = hs71();
    let calls = 0;
    const derivatives = (x, gradient, jacobian) => {
      exact.derivatives(x, gradient, jacobian);
      calls++;
      jacobian.set(jacobian.map((value, entry) => value * (1 + 1e-6 * Math.sin(7 * calls * (entry + 1)))));
    };
    const solution = await solve({ ...exact, derivatives, derivativeNoise: 1e-6 }, { tolerance: 1e-9 });
    expect(solution).toMatchObject({ status: "optimal", message: expect.stringContaining("noise floor") });
    expect(solution.optimalityError).toBeGreaterThan(1e-9);
    expect(solution.objective).toBeCloseTo(HS71_OPTIMUM, 5);
  });
});

describe("control", () => {
  test("async callbacks give the same iterates, and derivatives only follow values at the same point", async () => {
    const base = hs71();
    let valuesAt = "";
    const later =
      (name) =>
      async (x, ...rest) => {
        await Promise.resolve();
        if (name === "values") valuesAt = x.join();
        expect(x.join()).toBe(valuesAt);
        return base[name](x, ...rest);
      };
    const callbacks = {
      values: later("values"),
      derivatives: later("derivatives"),
      hessian: later("hessian"),
    };
    expect((await solve({ ...base, ...callbacks })).x).toEqual((await solve(hs71())).x);
  });

  test("a warm start needs fewer iterations, also after a change", async () => {
    const cold = await solve(hs71());
    const warmStart = cold.multipliers;
    const same = await solve(hs71({ start: [...cold.x] }), { warmStart });
    expect(same.status).toBe("optimal");
    expect(same.iterations).toBeLessThanOrEqual(2);
    const changed = { constraintLower: [25.5, 40] };
    const warm = await solve({ ...hs71({ start: [...cold.x] }), ...changed }, { warmStart });
    const reference = await solve({ ...hs71(), ...changed });
    expect(warm.objective).toBeCloseTo(reference.objective, 6);
    expect(warm.iterations).toBeLessThan(reference.iterations);
  });

  test("limits and aborts return the last iterate", async () => {
    expect(await solve(hs71(), { maxIterations: 2 })).toMatchObject({
      status: "iteration-limit",
      iterations: 2,
    });
    expect(await solve(hs71(), { timeLimit: 0 })).toMatchObject({ status: "time-limit", iterations: 0 });
    const controller = new AbortController();
    let objective = 0;
    const onIteration = (entry) => {
      objective = entry.objective;
      if (entry.iteration === 3) controller.abort();
    };
    const solution = await solve(hs71(), { signal: controller.signal, onIteration });
    expect(solution).toMatchObject({ status: "interrupted", iterations: 3 });
    expect(solution.objective).toBeCloseTo(objective, 6);
  });

  test("the log has a line per iterate, aligned with its heading", async () => {
    const lines = [];
    const solution = await solve(hs71(), { onIteration: (entry) => lines.push(formatIteration(entry)) });
    expect(lines).toHaveLength(solution.iterations + 1);
    expect(lines[0]).toMatch(/^ {3}0 {3}1\.6109693e\+01 1\.12e\+01/);
    for (const line of lines) expect(line).toHaveLength(iterationHeader.length);
  });

  test.each([
    [{ variableLower: [1, 1] }, {}, "variableLower must have 4 entries, but has 2"],
    [{ variableLower: [1, 6, 1, 1] }, {}, "variableLower[1] and variableUpper[1] leave no value: 6 to 5"],
    [{ start: [1, Number.NaN, 1, 1] }, {}, "start[1] is NaN"],
    [
      { jacobianPattern: { rows: [2], columns: [0] } },
      {},
      "jacobianPattern.rows[0] must be an index from 0 to 1",
    ],
    [{}, { tolerance: -1 }, "tolerance must be a finite number above 0, but is -1"],
    [{ hessian: undefined }, { hessian: "exact" }, "the program has no Hessian"],
  ])("a malformed program or option is named: %#", async (change, options, message) => {
    const attempt = solve({ ...hs71(), ...change }, options);
    await expect(attempt).rejects.toThrow(message);
    await expect(attempt).rejects.toBeInstanceOf(ProgramError);
  });
});
