import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readCase } from "../../read-case.ts";
import { expectTrue } from "../../testing/expect-true.ts";
import { lineOutage, starGrid } from "../../testing/star-grid.ts";
import { buildScopf } from "../build-scopf.ts";
import { unitOutage } from "../outages/list-outages.ts";

const { NADIR_DATA } = process.env;
const LOSS_OF_1 = unitOutage({ bus: 1, id: "1" });

async function solveTrue(scopf) {
  const solution = await scopf.solve({ tolerance: 1e-6 });
  expectTrue(scopf, solution, true);
  const shedIn = (name) =>
    solution.shed.filter(({ contingency }) => contingency === name).reduce((total, { mw }) => total + mw, 0);
  const outputs = scopf.dispatch(solution.result).map(({ mw }) => mw);
  return { ...solution, scopf, shedIn, outputs };
}
const bestEffort = (grid, contingencies = []) =>
  solveTrue(buildScopf(grid, { contingencies, bestEffort: true }));
const near = (values) => values.map((value) => expect.closeTo(value, 1));

it("leaves a secure dispatch alone, and lists the load that is cut off", async () => {
  const { scopf, outputs, violations, shed } = await bestEffort(starGrid(), "n-1");
  expect([scopf.listed.length, scopf.islanding, violations]).toEqual([9, [], []]);
  expect(outputs).toEqual(near([80, 60, 40]));
  expect(shed).toEqual([{ contingency: "loss of branch 4-5 circuit 1", bus: 5, mw: 30 }]);
});

it("sheds just the capacity that is missing, before and after an outage", async () => {
  const { shedIn, violations, scopf, result } = await bestEffort(
    starGrid("mpc.gen(1:3, 9) = [70; 50; 40];"),
    [LOSS_OF_1],
  );
  expect([shedIn(""), shedIn(LOSS_OF_1.name)]).toEqual(near([20, 70]));
  expect(violations).toEqual([]);
  expect(scopf.gridAt(result).loads.reduce((total, { mw }) => total + mw, 0)).toBeCloseTo(160, 1);
});

it("breaks a rating rather than shed load, and only the one that cannot hold", async () => {
  const { violations, shed, outputs } = await bestEffort(starGrid("mpc.branch(4:5, 6) = [25; 20];"));
  expect(violations).toMatchObject([
    { contingency: "", part: "branch 4-5 circuit 1", value: expect.closeTo(30.5, 0) },
  ]);
  expect(shed).toEqual([]);
  expect(outputs[2]).toBeLessThan(25.01);
});

it("does not break a limit before an outage to spare one after it", async () => {
  const grid = starGrid("mpc.branch(2:5, 6:8) = [0 0 50; 0 0 50; 25 0 999; 20 0 999];");
  const { violations } = await bestEffort(grid, [lineOutage(1, 4), lineOutage(2, 4)]);
  expect(violations.map(({ contingency, limit }) => `${contingency} ${limit}`).sort()).toEqual([
    " 20",
    "1-4 50",
    "2-4 50",
  ]);
});

it.each([
  ["voltage", "mpc.bus(5, 12:13) = [1.3 1.25]; mpc.gen(:, 4) = 999;"],
  ["angle", "mpc.branch(5, 12:13) = [-0.1 0.1];"],
  ["reactive-power", "mpc.gen(:, 4) = 0;"],
  ["active-power", "mpc.gen(1:3, 10) = 70;"],
])("breaks a limit on %s where the file allows no state", async (kind, statements) => {
  const { violations, shed } = await bestEffort(starGrid(statements));
  expect(violations.map((violation) => violation.kind)).toContain(kind);
  expect(shed).toEqual([]);
  expect((await buildScopf(starGrid(statements)).solve()).status).not.toBe("optimal");
});

it("sheds at the far end of a line that cannot carry its load", async () => {
  const { shed } = await bestEffort(starGrid("mpc.branch(5, 4) = 3;"));
  expect(shed.map(({ bus }) => bus)).toEqual([5]);
  // A reactance of 3 carries at most 1.3² / 6 per unit to a load that draws no Mvar.
  expect(30 - shed[0].mw).toBeLessThan(28.2);
  expect(30 - shed[0].mw).toBeGreaterThan(14);
});

it("lists the overload of an island that has to feed a DC line and has no load to shed", async () => {
  const grid = starGrid(`mpc.branch(4, 11) = 0; mpc.gen(4, 8:9) = [1 20];
    mpc.dcline = [3 4 1 50 0 0 0 1 1 50 50 0 0 0 0 0 0];`);
  const { violations } = await bestEffort(grid, [unitOutage({ bus: 3, id: "1" })]);
  expect(violations).toMatchObject([{ kind: "active-power", limit: 20, value: expect.closeTo(50, 2) }]);
});

it("keeps the caller's rows hard through many solves", async () => {
  const scopf = buildScopf(starGrid("mpc.gen(2:3, 9) = [70; 50];"), {
    contingencies: [LOSS_OF_1],
    bestEffort: true,
  });
  const row = scopf.model.constrain(scopf.base.units[0].active, { upper: 2 });
  // Below 60 MW, the other two cannot serve the load.
  for (const [most, output, shed] of [
    [200, 80, 0],
    [65, 65, 0],
    [40, 40, 20],
    [70, 70, 0],
    [200, 80, 0],
  ]) {
    row.upper = most / 100;
    const { outputs, shedIn } = await solveTrue(scopf);
    expect([outputs[0], shedIn(""), shedIn(LOSS_OF_1.name)]).toEqual(near([output, shed, 60 - shed]));
  }
  scopf.model.constrain(scopf.base.units[0].active, { lower: 3 });
  expect((await scopf.solve()).status).toBe("infeasible");
});

it("gives the best dispatch so far when it is cut short, and says if none was checked", async () => {
  const stopAt = async (isDue) => {
    const grid = starGrid("mpc.branch(1:3, 8) = 70;");
    const scopf = buildScopf(grid, { contingencies: "n-1", bestEffort: true });
    const controller = new AbortController();
    const onProgress = (progress) => isDue(progress) && controller.abort();
    return { scopf, solution: await scopf.solve({ signal: controller.signal, onProgress }) };
  };
  const { scopf, solution } = await stopAt(({ round }) => round === 2);
  expect(solution).toMatchObject({ status: "interrupted", checked: 9 });
  expect(solution.violations).not.toEqual([]);
  expectTrue(scopf, { ...solution, status: solution.result.status }, true);
  const early = await stopAt(({ stage }) => stage === "screening");
  expect(early.solution).toMatchObject({ status: "interrupted", checked: 0, violations: [] });
});

it("gives a true answer for any load, capacity and ratings", async () => {
  const sizes = (min, max, length) =>
    fc.array(fc.integer({ min, max }), { minLength: length, maxLength: length });
  const property = fc.asyncProperty(
    sizes(5, 600, 2),
    sizes(20, 300, 3),
    sizes(10, 300, 5),
    async (loads, capacities, ratings) => {
      const statements = `mpc.bus(4:5, 3) = [${loads.join(";")}]; mpc.gen(1:3, 9) = [${capacities.join(";")}];
      mpc.branch(1:5, 6) = [${ratings.join(";")}]; mpc.branch(:, 3) = 0.005;`;
      const { shedIn } = await bestEffort(starGrid(statements), "units");
      const lack = loads[0] + loads[1] - capacities[0] - capacities[1] - capacities[2];
      expect(shedIn("")).toBeGreaterThanOrEqual(lack);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 12 });
}, 60_000);

describe.skipIf(!NADIR_DATA)("on published cases (needs NADIR_DATA)", () => {
  it.for([
    ["pairs/kundur11.raw", "units"],
    ["pairs/st-ieee39.raw", "units"],
    ["solved/ieee24.raw", "units"],
    ["solved/remote-control.raw", "units"],
    ["grid/powermodels/frankenstein_70.raw", "units"],
    ["pglib/pglib_opf_case14_ieee__api.m", "n-1"],
  ])("is true on %s", { timeout: 60_000 }, async ([file, list]) => {
    await bestEffort((await readCase(`${NADIR_DATA}/${file}`)).grid, list);
  });
});
