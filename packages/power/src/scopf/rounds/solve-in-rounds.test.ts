import { describe, expect, it } from "vitest";
import { parseCase } from "../../psse/parse-case.ts";
import { readCase } from "../../read-case.ts";
import { expectTrue } from "../../testing/expect-true.ts";
import { TRIANGLE_SECTIONS, triangleFiles, triangleRaw } from "../../testing/triangle-case.ts";
import { buildScopf } from "../build-scopf.ts";

const { NADIR_DATA } = process.env;
const triangle = (changes) => parseCase(triangleFiles({ raw: triangleRaw(changes) }));
// When the cheap unit is lost, unit B's share is 3/4, but it can give only 60 MW.
const tight = triangle({
  generator: TRIANGLE_SECTIONS.generator.with(2, "2,'B',0,0,90,-90,1,0,100,0,0.2,0,0,1,1,100,60,0"),
});
// The load's two lines can each carry only 90 of its 100 MW.
const weak = triangle({
  branch: TRIANGLE_SECTIONS.branch.map((line, at) => (at ? line.replace(/200$/, "90") : line)),
});

/** Solves, and holds the list of violations against a power flow of every contingency. */
async function solveAndConfirm({ grid, contingencies }, options) {
  const scopf = buildScopf(grid, { contingencies, ...options });
  const solution = await scopf.solve({ tolerance: 1e-7 });
  expectTrue(scopf, solution, options.response === "saturating");
  return { scopf, ...solution };
}

describe("solving in rounds", () => {
  it("adds only what is violated, and costs what the whole model does", async () => {
    const screened = await solveAndConfirm(tight, { contingencies: "n-1", screen: true });
    const whole = await solveAndConfirm(tight, { contingencies: "n-1" });
    expect(screened.rounds.map(({ added }) => added)).toEqual([["loss of unit 1 at bus 1"], []]);
    expect(screened.iterations).toBe(screened.rounds[0].iterations + screened.rounds[1].iterations);
    expect(whole.scopf.contingencies).toHaveLength(6);
    for (const { result } of [screened, whole]) expect(result.objective).toBeCloseTo(1200, 2);
  });

  it("holds a bound that is put on a screened state's flow, and costs the same with compact states", async () => {
    const options = { contingencies: "n-1", screen: true };
    const compact = await solveAndConfirm(tight, { ...options, compactStates: true });
    const { scopf, result } = await solveAndConfirm(tight, options);
    expect(compact.result.objective).toBeCloseTo(result.objective, 2);
    const flow = scopf.contingencies[0].branches
      .flatMap(({ ends }) => ends.map(({ active }) => active))
      .reduce((one, other) => (result.value(one) > result.value(other) ? one : other));
    flow.upper = result.value(flow) - 0.01;
    const bounded = await scopf.solve({ tolerance: 1e-7 });
    expect(bounded.result.value(flow)).toBeLessThan(flow.upper + 1e-6);
  });

  it("lets the other units take over from one that saturates", async () => {
    const { result } = await solveAndConfirm(tight, { response: "saturating" });
    expect(result.objective).toBeCloseTo(1000, 2);
  });

  // Each MW moved off the cheap unit costs 10 $/h, and takes 3/4 MW off unit B.
  it.each([
    [4, 1060, [75]],
    [100, 1200, []],
  ])("buys slack at %d $/h per MW only if that is cheaper", async (slackPrice, cost, values) => {
    const { result, violations, slackCost, scopf } = await solveAndConfirm(tight, { slackPrice });
    expect(result.objective).toBeCloseTo(cost, 1);
    expect(slackCost).toBeCloseTo(values.length * 60, 1);
    expect(violations.map(({ value }) => Math.round(value))).toEqual(values);
    expect(scopf.bindingLimits(result).map(({ price }) => price)).toEqual(
      values.length ? [] : [expect.closeTo(40 / 3, 2)],
    );
  });

  it.each(["proportional", "saturating"])("lists what must break under %s response", async (response) => {
    const options = { contingencies: "n-1", response, screen: true };
    expect((await buildScopf(weak.grid, options).solve()).status).toBe("infeasible");
    const { violations } = await solveAndConfirm(weak, { ...options, slackPrice: 100 });
    expect(violations.map(({ kind, limit }) => [kind, limit])).toEqual([
      ["rating", 90],
      ["rating", 90],
    ]);
  });

  it("skips and lists the outages that cut off load", () => {
    const { grid } = triangle({ branch: TRIANGLE_SECTIONS.branch.slice(0, 2) });
    const { islanding, listed } = buildScopf(grid, { contingencies: "n-1" });
    expect(islanding.map(({ reason }) => reason)).toEqual(["bus 3 is cut off"]);
    expect(listed).toHaveLength(4);
  });

  it("shares by capacity where no unit has a participation factor", async () => {
    const { grid, contingencies } = parseCase({ ...triangleFiles(), inl: undefined });
    const { scopf, result } = await solveAndConfirm({ grid, contingencies }, {});
    expect(result.value(scopf.contingencies[0].units[1].active)).toBeCloseTo(0.5, 5);
  });

  it("holds all rounds to one limit of iterations", async () => {
    const build = () => buildScopf(tight.grid, { contingencies: "n-1", screen: true });
    const maxIterations = (await build().solve()).rounds[0].iterations + 1;
    expect(await build().solve({ maxIterations })).toMatchObject({
      status: "iteration-limit",
      iterations: maxIterations,
    });
  });

  describe.skipIf(!NADIR_DATA)("on published cases (needs NADIR_DATA)", () => {
    it("is confirmed on 30 buses, where many limits must break", async () => {
      const read = await readCase(`${NADIR_DATA}/pglib/pglib_opf_case30_ieee.m`);
      const { rounds } = await solveAndConfirm(read, {
        contingencies: "n-1",
        slackPrice: 1000,
        screen: true,
      });
      expect(rounds.length).toBeGreaterThan(1);
    }, 60_000);

    it("is confirmed on the competition's 14 buses under saturating response", async () => {
      const read = await readCase(`${NADIR_DATA}/goc/scenario_01/case.raw`);
      await solveAndConfirm(read, { response: "saturating", slackPrice: 1000 });
    });

    it("is confirmed on 500 buses with 377 contingencies", async () => {
      const read = await readCase(`${NADIR_DATA}/goc/scenario_02/case.raw`);
      const { scopf, violations } = await solveAndConfirm(read, { response: "saturating" });
      expect(violations).toEqual([]);
      expect(scopf.listed).toHaveLength(377);
    }, 600_000);
  });
});
