import { expect, test } from "vitest";
import * as ad from "../index.ts";
import { curvedOperator } from "../testing/random-problem.ts";

const [x, y] = [0, 1].map(ad.variable);

test("constants fold and neutral operands vanish", () => {
  expect(ad.mul(ad.add(1, 2), ad.sqrt(4)).constant).toBe(6);
  expect([ad.mul(x, 0).constant, ad.pow(x, 0).constant, ad.sum([]).constant]).toEqual([0, 1, 0]);
  for (const same of [
    ad.add(0, x),
    ad.sub(x, 0),
    ad.mul(x, 1),
    ad.div(x, 1),
    ad.pow(x, 1),
    ad.sum([x]),
    ad.ifElse(0, y, x),
  ]) {
    expect(same).toBe(x);
  }
});

test("a node shows its structure", () => {
  const { kind, operands, coefficients } = ad.dot([2, 0, 3, 4], [x, ad.sin(x), 5, y]);
  expect([kind, operands, coefficients]).toEqual(["sum", [x, y, 15], [2, 4, 1]]);
  expect([ad.mul(x, 2).operands, ad.sin(x).operands, y.operands, y.index]).toEqual([[2, x], [x], [], 1]);
});

test("comparisons and logic give 1 or 0", () => {
  const tests = [
    ad.lessThan,
    ad.lessOrEqual,
    ad.greaterThan,
    ad.greaterOrEqual,
    ad.equal,
    ad.notEqual,
    ad.and,
    ad.or,
  ];
  const at = (point) =>
    ad
      .evaluateAll(
        tests.map((build) => build(x, y)),
        point,
      )
      .join("");
  expect([at([0, 2]), at([2, 2]), at([0, 0])]).toEqual(["11000101", "01011011", "01011000"]);
});

test.each([
  [() => ad.add(x, undefined), "add: expected an expression or a number at position 1, but got undefined"],
  [() => ad.sin("1"), 'got the string "1"'],
  [() => ad.mul(0, Number.NaN), "got NaN"],
  [() => ad.sum([x, y, [x]]), "position 2, but got an array"],
  [() => ad.sum(x), "expected an array"],
  [() => ad.dot([x], [y]), "a number as the coefficient"],
  [() => ad.dot([1], [x, y]), "1 coefficients for 2 terms"],
  [() => ad.variable(-1), "whole number"],
  [() => ad.call(curvedOperator(), [x]), "curved takes 3 inputs, but got 1"],
  [() => ad.call({}, []), "an operator with value and jacobian methods"],
])("bad operands are named: %#", (build, message) => {
  expect(build).toThrow(message);
});
