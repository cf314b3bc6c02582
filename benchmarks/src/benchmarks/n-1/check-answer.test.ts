import { parseMatpower } from "@nadir/power";
import { solveCase } from "@nadir/stability";
import { expect, it } from "vitest";
import { checkAnswer } from "./check-answer.ts";

// Two lines that are each too weak alone feed bus 2, and bus 3 hangs on it by one.
const grid = parseMatpower(`mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 1 100 10 0 0 1 1 0 230 1 1.1 0.9; 3 1 20 5 0 0 1 1 0 230 1 1.1 0.9];
mpc.gen = [1 0 0 100 -100 1 100 1 200 0; 1 0 0 100 -100 1 100 1 200 0];
mpc.branch = [1 2 0.01 0.1 0 80 80 80 0 0 1 -60 60; 1 2 0.01 0.1 0 80 80 80 0 0 1 -60 60; 2 3 0.01 0.1 0 80 80 80 0 0 1 -60 60];
mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 20 0];
`);
const { outcome } = await solveCase(grid, { contingencies: "n-1", bestEffort: true });
const [first, ...others] = outcome.violations;

it("confirms a best effort that overloads lines and cuts off a bus, in shares too", () => {
  expect(outcome.violations).toHaveLength(2);
  expect(checkAnswer(grid, outcome)).toEqual({ outages: 5, blackouts: 0, differences: [] });
  expect([0, 1].map((index) => checkAnswer(grid, outcome, { index, count: 2 }).outages)).toEqual([2, 3]);
});

it.each([
  [{ violations: others }, "but is not listed"],
  [{ violations: [{ ...first, value: first.value + 0.1 }, ...others] }, "but is listed as"],
  [{ violations: [{ ...first, contingency: "" }, first, ...others] }, "but holds"],
  [{ violations: [{ ...first, contingency: "storm" }, first, ...others] }, "no such outage"],
  [{ shed: [] }, "bus 3 is cut off"],
])("finds a false list %#", (changes, text) => {
  expect(checkAnswer(grid, { ...outcome, ...changes }).differences).toEqual([expect.stringContaining(text)]);
});
