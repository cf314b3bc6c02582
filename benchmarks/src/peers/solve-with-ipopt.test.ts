import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as nadir from "@nadir/model";
import { afterAll, beforeEach, expect, test } from "vitest";
import { orSkip } from "../testing/or-skip.ts";
import { buildIpoptDriver } from "./build-ipopt-driver.ts";
import { solveWithIpopt } from "./solve-with-ipopt.ts";

const { Model, expr, formatNl, ifElse, lessThan, greaterOrEqual, and, or, not, notEqual, sum, sin } = nadir;
const folder = mkdtempSync(join(tmpdir(), "nadir-peer-"));
afterAll(() => rmSync(folder, { recursive: true }));

beforeEach(({ skip }) => void orSkip(skip, buildIpoptDriver), 120_000);

function solveWritten(model, ...options) {
  const files = formatNl(model);
  writeFileSync(join(folder, "model.nl"), files.nl);
  const run = solveWithIpopt(join(folder, "model.nl"), { options, threads: 1 });
  const lookUp = (names, values) => (part) => values[names.split("\n").indexOf(part.name)];
  return {
    ...run,
    nl: files.nl,
    variable: lookUp(files.columnNames, run.x),
    row: lookUp(files.rowNames, run.rows),
  };
}

async function expectSameOptimum(model) {
  const [ours, theirs] = [await model.solve(), solveWritten(model)];
  expect([ours.status, theirs.status]).toEqual(["optimal", "optimal"]);
  expect(theirs.objective).toBeCloseTo(ours.objective, 5);
  for (const variable of model.allVariables)
    expect(theirs.variable(variable)).toBeCloseTo(ours.value(variable), 4);
  return theirs;
}

test("the AMPL Solver Library gives every written function our value", () => {
  const model = new Model();
  const [x, y] = model.variables(2, { start: [0.3, 1.7] });
  const p = model.parameter(2.5);
  const builders = { ...nadir };
  const unary =
    "neg square sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh asinh atanh sigmoid softplus abs";
  const binary = "add sub mul div pow atan2 min max lessThan lessOrEqual equal notEqual and or";
  const expressions = [
    ...unary.split(" ").map((name) => builders[name](x)),
    ...binary.split(" ").map((name) => sin(builders[name](x, y))),
    nadir.acosh(y),
    ifElse(and(lessThan(x, y), not(or(greaterOrEqual(x, 1), notEqual(y, y)))), x, y),
    ifElse(x, y, 3),
    expr`${x} / ${p} - exp(${p}) * ${y} + cos(${nadir.dot([2, -1, 1], [x, y, p])})`,
  ];
  const rows = expressions.map((expression) => model.constrain(expression, { upper: 1000 }));
  const theirs = solveWritten(model, "max_iter=0");
  const ours = model.startValues(expressions);
  for (const row of rows) expect(theirs.row(row), row.name).toBeCloseTo(ours[row.index], 12);
});

test("a maximization whose variables and rows must be reordered has the same optimum", async () => {
  const model = new Model();
  const [linear, inObjective, inRows, inBoth] = model.variables(4, { lower: -3, upper: 3, start: 0.5 });
  model.constrain(expr`${linear} + ${inObjective} + 1`, { lower: 0, upper: 2 });
  model.constrain(expr`${inRows}^2 + ${inBoth}^2 + ${linear} - 2`, { equals: 2 });
  model.maximize(expr`7 + ${linear} + 3 * ${inRows} - (${inObjective} - 1)^2 - (${inBoth} - 2)^2`);
  await expectSameOptimum(model);
});

test("defined variables of the rows, the objective and both keep the optimum", async () => {
  const model = new Model();
  const x = model.variables(4, { lower: -2, upper: 2, start: 0.2 });
  const tower = (base, variable) => {
    let top = base;
    for (let level = 0; level < 30; level++)
      top = expr`0.5 * sin(${top}) + 0.2 * ${top} + 0.3 * ${variable} + 0.01`;
    return top;
  };
  const common = tower(x[3], x[2]);
  model.constrain(tower(common, x[1]), { lower: 0.4 });
  model.constrain(expr`${common} + ${x[0]}`, { equals: 1 });
  model.minimize(sum([tower(common, x[0]), ...x.map((variable) => nadir.square(variable))]));
  const { nl } = await expectSameOptimum(model);
  expect(nl.split("\n")[9]).toMatch(/^ [1-9]\d* [1-9]\d* [1-9]\d* 0 0/);
});

test("a model without rows has the same optimum", async () => {
  const model = new Model();
  const [x, y] = model.variables(2, { start: [-1.2, 1] });
  model.minimize(expr`100 * (${y} - ${x}^2)^2 + (1 - ${x})^2`);
  await expectSameOptimum(model);
});
