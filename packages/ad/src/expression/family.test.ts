import fc from "fast-check";
import { expect, test } from "vitest";
import * as ad from "../index.ts";
import { denseDerivatives, expectClose } from "../testing/dense-derivatives.ts";
import { curvedOperator } from "../testing/random-problem.ts";

const x = [0, 1, 2].map(ad.variable);
const POINT = [0.3, 0.8, 1.4];
const shared = ad.exp(ad.mul(x[0], ad.parameter(0)));
const positive = (a) => ad.add(1.5, ad.sin(a));

const moves = [
  ad.add,
  ad.sub,
  ad.mul,
  ad.max,
  ad.cos,
  (a, b) => ad.div(a, positive(b)),
  (a, _b, _c, number) => ad.div(a, ad.add(number, ad.equal(number, 0))),
  (a, _b, _c, number) => ad.pow(positive(a), number),
  (a, _b, _c, number) => ad.pow(ad.add(ad.square(number), 1), ad.sin(a)),
  (a, b, c) => ad.sum([a, b, c, 0.25]),
  (a, b, c) => ad.dot([0.5, 1, -2], [a, b, c]),
  (a, b, c) => ad.ifElse(ad.lessThan(0.31, a), b, c),
  (a, b, _c, number) => ad.ifElse(number, a, b),
  (a, b) => ad.family({ term: [a, b] }, ({ term }) => ad.mul(term, ad.sin(term)))[1],
];

const rowsOf = (rows) => {
  const problem = { variableCount: 3, constraints: rows, parameters: Float64Array.of(0.6) };
  return denseDerivatives(problem, POINT, [...rows.map((_, row) => row + 1), 0]);
};

test("members have the values and derivatives of the formula applied to their entries", async () => {
  // Each of these numbers makes some builder simplify.
  const number = fc.constantFrom(0, 1, 2, 0.5, -1, 3, 0.7);
  const operand = fc.oneof(number, fc.constantFrom(...x, shared));
  const steps = fc.array(fc.tuple(fc.nat(moves.length - 1), fc.nat(5), fc.nat(9), fc.nat(30)), {
    maxLength: 14,
  });
  const entries = fc.array(fc.record({ a: operand, b: fc.nat(2), c: number }), {
    minLength: 1,
    maxLength: 4,
  });
  const property = fc.asyncProperty(steps, entries, async (program, table) => {
    const formula = ({ a, b, c }) => {
      const pool = [shared, 0.8, c, b, a];
      const recent = (back) => pool[pool.length - 1 - (back % pool.length)];
      for (const [move, ...picks] of program) pool.push(moves[move](...picks.map(recent), c));
      return recent(0);
    };
    const column = (key) => table.map((row) => row[key]);
    const columns = { a: column("a"), b: { of: x, at: column("b") }, c: Float64Array.from(column("c")) };
    const members = ad.family(columns, formula);
    const expected = await rowsOf(table.map((row) => formula({ ...row, b: x[row.b] })));
    const expanded = members.map((member) =>
      member.kind === "sum" && !member.coefficients ? ad.sum(member.operands) : member,
    );
    for (const rows of [members, expanded]) {
      const actual = await rowsOf(rows);
      for (const part of ["values", "jacobian", "hessian"]) expectClose(actual[part], expected[part], 1e-12);
    }
    expectClose(ad.evaluateAll(members, POINT, [0.6]), expected.values.slice(0, -1), 1e-12);
  });
  await fc.assert(property, { seed: 15, numRuns: 250 });
});

test("the formula is called once, and later changes to a column do nothing", () => {
  const weights = Float64Array.of(2, 3, 4);
  let calls = 0;
  const members = ad.family({ x, weights }, (row) => ad.mul(row.weights, ad.add(row.x, ++calls)));
  weights.fill(0);
  expect([calls, ...ad.evaluateAll(members, [1, 2, 3])]).toEqual([1, 4, 9, 16]);
});

test("data scale a row without making it nonlinear, and a zero leaves no entry", () => {
  const constraints = ad.family({ x, angle: [0, 1, 2], scale: [1, 0, 5] }, (row) =>
    ad.mul(ad.mul(row.x, ad.cos(row.angle)), row.scale),
  );
  const program = ad.compile({ variableCount: 3, constraints });
  expect([...program.jacobianPattern.columns]).toEqual([0, 2]);
  expect(program.hessianPattern.rows.length).toBe(0);
});

test("a NaN under a factor of zero reaches nothing, even from a large shared expression", async () => {
  let broken = ad.log(ad.neg(ad.mul(x[0], x[1])));
  for (let level = 0; level < 40; level++) broken = ad.mul(broken, ad.sin(broken));
  const rows = ad.family({ factor: [0] }, ({ factor }) => ad.add(ad.mul(factor, broken), ad.square(x[2])));
  expect(await rowsOf(rows)).toEqual(await rowsOf([ad.square(x[2])]));
});

test("a formula may call an operator", async () => {
  const formula = (a) => ad.square(ad.call(curvedOperator(), [a, x[1], 2])[1]);
  expect(await rowsOf(ad.family({ x }, (row) => formula(row.x)))).toEqual(await rowsOf(x.map(formula)));
});

test("a value that is not finite is traced to its member", async () => {
  const constraints = ad.family({ x, shift: [0, 2, 0] }, (row) => ad.log(ad.sub(row.x, row.shift)));
  const fault = await ad
    .compile({ variableCount: 3, constraints })
    .explainNonFinite(Float64Array.of(1, 1, 1));
  expect(fault).toEqual({ row: 1, part: "value", operation: "log", arguments: [-1] });
});

test("members may build on members to any depth", () => {
  let total = x[0];
  for (let level = 0; level < 12_000; level++) [total] = ad.family({ a: [total] }, ({ a }) => ad.add(a, 1));
  expect(ad.evaluate(total, [0.5])).toBe(12_000.5);
});

test.each([
  [{}, "one or more columns"],
  [{ a: 3 }, 'column "a": expected an array'],
  [{ a: x, b: [1] }, 'column "b" has 1 entries, but "a" has 3'],
  [{ a: { of: x, at: [0, 3] } }, 'column "a": expected an index below 3 at position 1, but got 3'],
  [{ a: Float64Array.of(1, Number.NaN) }, "at position 1, but got NaN"],
  [{ b: x }, "the formula's result"],
])("bad columns %# are refused", (columns, reason) => {
  expect(() => ad.family(columns, ({ a }) => a)).toThrow(reason);
});

test.each([
  ["a comparison", ({ a, r }) => (r > 1 ? a : ad.neg(a))],
  ["arithmetic", ({ a, r }) => ad.mul(a, 2 * r)],
  ["Math", ({ a, r }) => ad.mul(a, Math.sqrt(r))],
])("%s on a column is refused", (_, formula) => {
  expect(() => ad.family({ a: x, r: [1, 2, 3] }, formula)).toThrow('column "r" as an expression');
});
