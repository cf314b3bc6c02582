import { expect, it, vi } from "vitest";
import { locateOutage } from "../../grid/locate-outage.ts";
import { PowerFlowSolver } from "../../power-flow/newton/power-flow-solver.ts";
import { checkDispatch, listViolations } from "../../testing/check-dispatch.ts";
import { latticeGrid } from "../../testing/lattice-grid.ts";
import { lineOutage, starGrid } from "../../testing/star-grid.ts";
import { buildScopf } from "../build-scopf.ts";
import { unitOutage } from "../outages/list-outages.ts";
import { Examiner } from "./examiner.ts";
import { settle } from "./find-shedding.ts";
import { flowsAt } from "./flow-outages.ts";
import { runPass } from "./threads/run-pass.ts";

/** The outages at the cheapest dispatch, which is secured against none of them. */
async function unsecured(grid, contingencies = "n-1", saturates = true) {
  const scopf = buildScopf(grid, { contingencies, bestEffort: true });
  const result = await scopf.model.solve();
  expect(result.status).toBe("optimal");
  const flows = flowsAt(
    { base: scopf.base, softBase: { shedding: [] }, enforceLimits: true, saturates },
    result,
  );
  const tasks = scopf.listed.map((contingency, rank) => ({
    name: contingency.name,
    rank,
    loss: locateOutage(grid, scopf.base.topology, contingency),
    planned: new Map(),
  }));
  return { scopf, result, flows, tasks };
}

async function pass({ flows, tasks }, threads, proceeds = () => true) {
  const [outcomes, extremes] = [[], new Examiner(flows).noExtremes()];
  const record = (position, outcome) => {
    outcomes[position] = outcome;
  };
  const helped = await runPass({ flows, tasks, extremes, threads, record, proceeds });
  return { helped, outcomes, extremes };
}

it.each([
  [1, true],
  [2, true],
  [3, false],
])(
  "finds what separate power flows do, mostly without Newton's method (seed %i, saturating %s)",
  async (seed, saturates) => {
    const setup = await unsecured(latticeGrid(6, seed), "n-1", saturates);
    const { scopf, result, flows, tasks } = setup;
    const newton = vi.spyOn(PowerFlowSolver.prototype, "solve");
    const { outcomes, helped } = await pass(setup, 4);
    expect(newton.mock.calls.length).toBeLessThan(tasks.length / 4);
    newton.mockRestore();
    expect(helped).toBe(0);
    const shed = tasks.flatMap(({ name, loss }, at) =>
      flows.listUnserved(loss, outcomes[at].shed).map((entry) => ({ contingency: name, ...entry })),
    );
    const found = Object.entries(
      listViolations({ violations: outcomes.flatMap(({ violations }) => violations) }),
    );
    expect(found.length).toBeGreaterThan(0);
    expect(checkDispatch(scopf, { result, shed }, saturates)).toEqual(
      Object.fromEntries(found.map(([part, value]) => [part, expect.closeTo(value, 3)])),
    );
  },
);

it("gives the same bits with helper threads, and stops when asked", async () => {
  const setup = await unsecured(latticeGrid(13, 4));
  setup.tasks = [...setup.tasks, ...setup.tasks];
  const { helped, ...alone } = await pass(setup, 1);
  expect(helped).toBe(0);
  // A helper takes part only once it has started.
  await vi.waitUntil(
    async () => {
      const { helped, ...shared } = await pass(setup, 2);
      expect(shared).toEqual(alone);
      return helped > 0;
    },
    { timeout: 30_000 },
  );
  let asked = 0;
  expect((await pass(setup, 2, () => ++asked < 3)).helped).toBeUndefined();
  expect(asked).toBe(3);
});

it("sheds just the capacity that is lacking, in three power flows", async () => {
  const grid = starGrid("mpc.gen(2, 9) = 70; mpc.gen(3, 9) = 50;");
  const { flows, tasks } = await unsecured(grid, [unitOutage({ bus: 1, id: "1" })]);
  const newton = vi.spyOn(PowerFlowSolver.prototype, "solve");
  const { shed } = settle(flows, tasks[0].loss, new Map());
  expect(newton).toHaveBeenCalledTimes(3);
  newton.mockRestore();
  expect([...shed.values()]).toEqual([expect.closeTo(180 - 70 - 50, 2)]);
});

it("sheds where an outage starves the grid, not at the nearer load that lies before it", async () => {
  const grid = starGrid("mpc.bus(5, 3) = 100; mpc.branch(1, 1) = 5; mpc.branch(1, 4) = 1;");
  const { flows, tasks } = await unsecured(grid, [lineOutage(4, 5)]);
  const { loss } = tasks[0];
  const unserved = flows.listUnserved(loss, settle(flows, loss, new Map()).shed);
  // A lossless line of 1 per unit carries about V²/2 to a load with no voltage support.
  expect(unserved).toEqual([{ bus: 5, mw: expect.closeTo(48, -1) }]);
});

it("trips a unit that an outage strands, and lists that instead of all the load", async () => {
  const grid = starGrid("mpc.gen(3, 10) = 100; mpc.branch(1, 1) = 3; mpc.branch(1, 4) = 2;");
  const scopf = buildScopf(grid, { contingencies: [lineOutage(3, 4)], bestEffort: true });
  const { status, result, violations, shed } = await scopf.solve();
  expect([status, shed]).toEqual(["optimal", []]);
  expect(violations).toMatchObject([
    { part: "tripped unit 1 at bus 3", value: expect.closeTo(100), limit: 0 },
  ]);
  const view = scopf.afterOutage(result, "3-4");
  expect(view.branches.find(({ from }) => from === 3).mva).toBeCloseTo(0);
  expect((await scopf.afterOutages(result)).outages).toMatchObject([{ loading: view.loading, shedMw: 0 }]);
});

it("lists the Mvar that the units cannot absorb, which no shedding would mend", async () => {
  const grid = starGrid("mpc.bus(4, 6) = 150; mpc.gen(2, 5) = -5; mpc.gen(3, 5) = -5;");
  const scopf = buildScopf(grid, { contingencies: [unitOutage({ bus: 1, id: "1" })], bestEffort: true });
  const answer = await scopf.solve();
  expect([answer.status, answer.shed]).toEqual(["optimal", []]);
  const found = Object.entries(listViolations(answer));
  expect(found.length).toBeGreaterThan(0);
  expect(checkDispatch(scopf, answer, false)).toEqual(
    Object.fromEntries(found.map(([part, value]) => [part, expect.closeTo(value, 3)])),
  );
});

it("gives the worst of the outages' own loadings and voltages", async () => {
  const { scopf, result } = await unsecured(latticeGrid(4, 5));
  const { branches, buses, outages } = await scopf.afterOutages(result);
  const each = scopf.listed.map(({ name }) => scopf.afterOutage(result, name));
  expect(outages).toEqual(each.map(({ branches, buses, ...summary }) => summary));
  const entries = (pick) =>
    each.flatMap((after) => pick(after).map((part) => ({ ...part, contingency: after.contingency })));
  for (const worst of branches) {
    const own = entries((after) =>
      after.branches.filter(({ from, to }) => from === worst.from && to === worst.to),
    );
    expect(own).toContainEqual(worst);
    expect(worst.mva).toBe(Math.max(...own.map(({ mva }) => mva)));
  }
  for (const { bus, minVoltage, minContingency, maxVoltage, maxContingency } of buses) {
    const own = entries((after) => after.buses.filter((level) => level.bus === bus));
    expect(own).toContainEqual({ bus, vm: minVoltage, contingency: minContingency });
    expect(own).toContainEqual({ bus, vm: maxVoltage, contingency: maxContingency });
    expect(own.every(({ vm }) => minVoltage <= vm && vm <= maxVoltage)).toBe(true);
  }
});

it("leaves out what an outage cuts off, and refuses an unknown name and an aborted signal", async () => {
  const { scopf, result } = await unsecured(starGrid(), [lineOutage(4, 5)]);
  await expect(scopf.afterOutages(result, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
  const { buses, branches, shedMw } = scopf.afterOutage(result, "4-5");
  expect([buses.map(({ bus }) => bus), branches.length, shedMw]).toEqual([[1, 2, 3, 4, 6], 5, 30]);
  expect(() => scopf.afterOutage(result, "5-6")).toThrow('no covered contingency is named "5-6"');
});
