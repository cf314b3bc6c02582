import { describe, expect, it } from "vitest";
import { parseMatpower } from "../matpower/parse-matpower.ts";
import { buildOpf } from "../opf/build-opf.ts";
import { solvePowerFlow } from "../power-flow/solve-power-flow.ts";
import { parseRaw } from "../psse/raw/parse-raw.ts";
import { formatRaw } from "../psse/write/format-raw.ts";
import { buildScopf } from "../scopf/build-scopf.ts";
import { expectTrue } from "../testing/expect-true.ts";
import { latticeGrid } from "../testing/lattice-grid.ts";

const MODES = [{}, { screen: true }, { slackPrice: 1000 }, { response: "saturating" }, { bestEffort: true }];
const lossOfFirst = ({ branches }) => [{ name: "A", generators: [], branches: [branches[0]] }];
const switched = (bus, settings) => ({
  bus,
  id: "SW",
  inService: true,
  switched: true,
  conductance: 0,
  susceptance: 0,
  control: { regulatedBus: bus, band: { min: 1, max: 1 }, settings, isContinuous: false },
});

describe("limits on current", () => {
  /** Units at 10 and 30 $/MWh, with lossless 50 MVA branches from the cheap one to the load. */
  const corridor = (circuits) =>
    parseMatpower(`mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 2 100 0 0 0 1 1 0 230 1 1.1 0.9];
mpc.gen = [1 0 0 90 -90 1 100 1 200 0; 2 0 0 90 -90 1 100 1 200 0];
mpc.branch = [${"1 2 0 0.1 0 50 50 50 0 0 1;".repeat(circuits)}];
mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 30 0];`);
  // With both ends at 1.1 pu, a current I opens the angle δ with sin(δ/2) = 0.1·I / 2.2, and carries 1.1·I·cos(δ/2).
  const mwAt = (current) => 110 * current * Math.sqrt(1 - (current / 22) ** 2);
  const price = (20 * (mwAt(0.5001) - mwAt(0.4999))) / 0.02;

  it.each(["acp", "acr", "soc"])(
    "lets a line carry its rating times the voltage in the form %s",
    async (form) => {
      const opf = buildOpf(corridor(1), { form, lineLimits: "current" });
      const result = await opf.model.solve();
      expect(opf.dispatch(result)[0].mw).toBeCloseTo(mwAt(0.5), 3);
      expect(opf.bindingLimits(result).filter(({ kind }) => kind === "rating")).toMatchObject([
        { limit: 50, price: expect.closeTo(price, 2) },
      ]);
    },
  );

  it("leaves the default, transformers and the DC form as they are", async () => {
    const transformer = corridor(1);
    transformer.branches[0].kind = "transformer";
    for (const [grid, options, mw] of [
      [corridor(1), {}, mwAt(0.5 / 1.1)],
      [transformer, { lineLimits: "current" }, mwAt(0.5 / 1.1)],
      [corridor(1), { lineLimits: "current", form: "dc" }, 50],
    ]) {
      const opf = buildOpf(grid, options);
      expect(opf.dispatch(await opf.model.solve())[0].mw).toBeCloseTo(mw, 3);
    }
  });

  it.each(MODES)("holds after an outage with %o", async (mode) => {
    const grid = corridor(2);
    const scopf = buildScopf(grid, { contingencies: lossOfFirst(grid), lineLimits: "current", ...mode });
    const solution = await scopf.solve();
    const { result } = solution;
    expectTrue(scopf, solution, false);
    expect(scopf.dispatch(result)[0].mw).toBeCloseTo(mwAt(0.5), 2);
    expect(scopf.bindingLimits(result).find(({ kind }) => kind === "rating")).toMatchObject({
      contingency: "A",
      price: expect.closeTo(price, 1),
    });
    expect((await scopf.afterOutages(result)).branches[1].loading).toBeCloseTo(1, 4);
    expect(scopf.afterOutage(result, "A").branches[0].mva).toBeCloseTo(50, 2);
  });

  it.each([false, true])("lists and prices the current that breaks a limit, screened: %s", async (screen) => {
    const grid = corridor(2);
    const options = { contingencies: lossOfFirst(grid), lineLimits: "current", slackPrice: 5, screen };
    const { violations, slackCost } = await buildScopf(grid, options).solve();
    expect(violations).toHaveLength(1);
    expect(mwAt(violations[0].value / 100)).toBeCloseTo(100, 2);
    expect(slackCost).toBeCloseTo(5 * (violations[0].value - 50), 2);
  });
});

describe("shunts that move", () => {
  /** Both ends of two lines are held at 1 pu, the load's by nothing but its shunt. */
  const feeder = (most) => ({
    ...parseMatpower(`mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1 1; 2 1 100 30 0 0 1 1 0 230 1 1.00001 0.99999];
mpc.gen = [1 0 0 90 -90 1 100 1 200 0];
mpc.branch = [1 2 0 0.2 0 0 0 0 0 0 1; 1 2 0 0.2 0 0 0 0 0 0 1];
mpc.gencost = [2 0 0 2 10 0];`),
    shunts: [switched(2, [0, most])],
  });
  // The load's Mvar, and (1 − cos δ) / x for the line, with sin δ = P·x.
  const mvarAt = (reactance) => 30 + (100 * (1 - Math.sqrt(1 - reactance ** 2))) / reactance;
  const setting = (contingency, mvar) => ({ contingency, bus: 2, id: "SW", mvar: expect.closeTo(mvar, 1) });

  it.each(["acp", "acr"])("finds the setting in the form %s, and the written case has it", async (form) => {
    const opf = buildOpf(feeder(0.5), { form, switchedShunts: "continuous" });
    const result = await opf.model.solve();
    expect(opf.shunts(result)).toEqual([setting("", mvarAt(0.1))]);
    const flow = solvePowerFlow(parseRaw(formatRaw(opf.gridAt(result))));
    expect(flow.buses[1].vm).toBeCloseTo(1, 4);
  });

  it("stays by default, and within its range", async () => {
    expect((await buildOpf(feeder(0.5)).model.solve()).status).toBe("infeasible");
    expect((await buildOpf(feeder(0.3), { switchedShunts: "continuous" }).model.solve()).status).toBe(
      "infeasible",
    );
  });

  it.each(MODES)("has its own setting after an outage with %o", async (mode) => {
    const grid = feeder(0.5);
    const scopf = buildScopf(grid, {
      contingencies: lossOfFirst(grid),
      switchedShunts: "continuous",
      ...mode,
    });
    const solution = await scopf.solve();
    expectTrue(scopf, solution, false);
    expect(solution.violations).toEqual([]);
    expect(scopf.shunts(solution.result)).toEqual([setting("", mvarAt(0.1)), setting("A", mvarAt(0.2))]);
    expect((await scopf.afterOutages(solution.result)).buses[1].minVoltage).toBeCloseTo(1, 4);
    expect(scopf.afterOutage(solution.result, "A").minVoltage).toBeCloseTo(1, 4);
  });

  it("warns if there is none, and refuses an unknown rule", () => {
    const grid = { ...feeder(0.5), shunts: [] };
    expect(buildOpf(grid, { switchedShunts: "continuous" }).warnings.join()).toContain("no shunt moves");
    expect(() => buildOpf(grid, { lineLimits: "amps" })).toThrow('"mva" or "current"');
    expect(() => buildScopf(grid, { switchedShunts: true })).toThrow('"fixed" or "continuous"');
  });
});

it.each([1, 2])("lists what separate power flows show under both rules, on mesh %i", async (seed) => {
  const grid = {
    ...latticeGrid(4, seed),
    shunts: [2, 7, 13, 18].map((bus) => switched(bus, [-0.1, 0, 0.15])),
  };
  const rules = { lineLimits: "current", switchedShunts: "continuous" };
  const scopf = buildScopf(grid, { contingencies: "n-1", bestEffort: true, ...rules });
  const solution = await scopf.solve({ tolerance: 1e-6 });
  expectTrue(scopf, solution, true);
  const moved = new Set(scopf.shunts(solution.result).map(({ contingency }) => contingency));
  expect(moved).toEqual(new Set(["", ...scopf.contingencies.map(({ contingency }) => contingency.name)]));
  expect(moved.size).toBeGreaterThan(1);
});
