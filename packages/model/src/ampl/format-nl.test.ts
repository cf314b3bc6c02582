import { expect, test } from "vitest";
import { add, call, erf, expr, formatNl, Model, mul, sin } from "../index.ts";

test("what is nonlinear comes first, and linear parts and constants leave the expressions", () => {
  const model = new Model();
  const y = model.variable({ name: "y", lower: 0 });
  const x = model.variable({ name: "x\nz", start: 2 });
  model.constrain(expr`2 * (${x} + ${y}) + 1`, { lower: 2, upper: 4, name: "linear" });
  model.constrain(expr`${x}^2 - ${y}`, { equals: 0, name: "curve" });
  model.maximize(mul(model.parameter(5), y));
  const { nl, rowNames, columnNames } = formatNl(model);
  const lines = nl.split("\n").map((line) => line.split("#")[0].trim());
  expect(lines.slice(1, 8).join("|")).toBe("2 2 1 1 1|1 0|0 0|1 0 0|0 0 0 1|0 0 0 0 0|4 1");
  expect(lines.slice(10).join("|")).toBe(
    "C0|o5|v0|n2|C1|n0|O0 1|n0|x2|0 2|1 0|r|4 0|0 1 3|b|3|2 0|k1|2|J0 2|0 0|1 -1|J1 2|0 2|1 2|G0 1|1 5|",
  );
  expect([rowNames, columnNames]).toEqual(["curve\nlinear\nobjective\n", "x\\x0az\ny\n"]);
});

test.each([
  ["shared", 200, (top) => add(sin(top), top)],
  ["deep", 100_000, (top) => sin(top)],
])("a %s expression is written in proportion to its nodes", (_kind, levels, grow) => {
  const model = new Model();
  let top = model.variable();
  for (let level = 0; level < levels; level++) top = grow(top);
  model.minimize(top);
  expect(formatNl(model).nl.split("\n").length).toBeLessThan(50 * levels);
});

test("what the format cannot hold is refused with its row", () => {
  const box = { name: "box", inputCount: 1, outputCount: 1, value() {}, jacobian() {} };
  const write = (build) => {
    const model = new Model();
    model.constrain(build(model.variable()), { equals: 0, name: "r" });
    return () => formatNl(model);
  };
  expect(write((x) => call(box, [x])[0])).toThrow(
    'row "r": an .nl file cannot hold a black-box operator ("box")',
  );
  expect(write(erf)).toThrow("the function erf");
});
