import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseMatpower, parseRaw } from "@nadir/power";
import { describe, expect, test } from "vitest";
import { parseDyr } from "../dyr/parse-dyr.ts";
import { simulate } from "../simulation/simulate.ts";
import { classical, model, round, trip } from "../simulation/testing/three-buses.ts";
import { DATA } from "../testing/reference-trace.ts";
import { simulateWithSlopes } from "./simulate-with-slopes.ts";

/** Bus 1 is the reference, bus 2 has two units, and the unit at bus 3 is the one to lose. */
function fiveBuses() {
  const grid = parseMatpower(`mpc.version = '2'; mpc.baseMVA = 100;
    mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 2 10 2 0 0 1 1 0 230 1 1.1 0.9; 3 2 0 0 0 0 1 1 0 230 1 1.1 0.9;
      4 1 120 30 0 5 1 1 0 230 1 1.1 0.9; 5 1 80 10 0 0 1 1 0 230 1 1.1 0.9];
    mpc.gen = [1 80 0 90 -90 1.03 200 1 200 0; 2 70 5 90 -90 1.02 100 1 100 0; 2 40 0 90 -90 1.02 80 1 80 0;
      3 25 0 90 -90 1.01 50 1 50 0];
    mpc.branch = [1 4 0.01 0.08 0.02 0 0 0 0 0 1 -360 360; 2 5 0.01 0.07 0 0 0 0 0 0 1 -360 360;
      3 5 0.02 0.1 0 0 0 0 0 0 1 -360 360; 4 5 0.02 0.1 0 0 0 0 0 0 1 -360 360; 2 4 0.03 0.2 0 0 0 0 0 0 1 -360 360];`);
  const sourceImpedance = { resistance: 0.003, reactance: 0.25 };
  return { ...grid, generators: grid.generators.map((unit) => ({ ...unit, sourceImpedance })) };
}

const exciter = (bus) => model(bus, "SEXS", 0.1, 10, 100, 0.05, -4, 5);
const governor = (bus, valveMax) => model(bus, "TGOV1", 0.05, 0.3, valveMax, 0, 2, 6, 0);
const recordsWith = (valveMax = 2) => [
  ...[1, 2, 3].flatMap((bus) => [round(bus), exciter(bus)]),
  { ...round(2), id: "2" },
  governor(1, 2),
  governor(2, valveMax),
];
const LOSS = { events: [trip(3, 0.5)], duration: 6 };
const BRIEF_LOSS = { events: [trip(3)], duration: 2 };

const changed = (grid, list, isChosen, change) => ({
  ...grid,
  [list]: grid[list].map((part, at) => (isChosen(part, at) ? { ...part, ...change(part) } : part)),
});

/**
 * Each kind of slope must lie within 2% of the largest central difference of its kind. The moves are short, as the
 * lowest frequency has a kink wherever it passes to another bus or moment.
 */
function expectDifferences(grid, records, options) {
  const { slopes } = simulateWithSlopes(grid, records, options);
  const kinds = [
    ["generators", slopes.units, "mw", 0.1],
    ["generators", slopes.units, "mvar", 0.05],
    ["generators", slopes.units, "voltageSetpoint", 1e-4],
    ["loads", slopes.loads, "mw", 0.1],
    ["loads", slopes.loads, "mvar", 0.05],
  ];
  for (const [list, found, field, step] of kinds) {
    const pairs = grid[list].map(({ regulatedBus }, index) => {
      const isChosen = (part, at) =>
        field === "voltageSetpoint" ? part.regulatedBus === regulatedBus : at === index;
      const [below, above] = [-step, step].map((move) => {
        const moved = changed(grid, list, isChosen, (part) => ({ [field]: part[field] + move }));
        return simulate(moved, records, options).lowestFrequency;
      });
      const slope = found.reduce(
        (sum, each, at) => sum + (isChosen(grid[list][at], at) ? each[field] : 0),
        0,
      );
      return { slope, difference: (above - below) / (2 * step) };
    });
    const largest = Math.max(...pairs.map(({ difference }) => Math.abs(difference)));
    for (const [at, { slope, difference }] of pairs.entries())
      expect(Math.abs(slope - difference), `${list}[${at}].${field}`).toBeLessThan(0.02 * largest + 2e-6);
  }
  return slopes;
}

describe("slopes agree with finite differences", () => {
  test("with free governors", () => {
    const { units } = expectDifferences(fiveBuses(), recordsWith(), LOSS);
    expect(units[0].mw).toBeCloseTo(0, 12);
  });

  test("with a governor that reaches its limit, whose unit's output then costs headroom", () => {
    const options = { ...LOSS, duration: 8 };
    const limited = expectDifferences(fiveBuses(), recordsWith(0.75), options).units;
    const free = simulateWithSlopes(fiveBuses(), recordsWith(), options).slopes.units;
    expect(limited[1].mw).toBeLessThan(-5 * Math.abs(free[1].mw));
  });

  test("with loads of constant power", () => {
    expectDifferences(fiveBuses(), recordsWith(), { ...LOSS, loadModel: "power" });
  });

  test("with loads that follow the frequency, or have a constant current", () => {
    const constantCurrent = { mw: 20, mvar: 5 };
    const grid = changed(
      fiveBuses(),
      "loads",
      ({ bus }) => bus === 5,
      () => ({ constantCurrent }),
    );
    const load = model(4, "IEELBL", 0.5, 0.5, 0, 1, 0, 0, 1.5, -1, 1, 0, 0, 2, 0, 0);
    expectDifferences(grid, [...recordsWith(), load], LOSS);
  });

  test("with two plants that hold a remote bus", () => {
    const remote = ({ bus }) => ({ regulatedBus: 5, voltageSetpoint: 1, reactiveShare: bus === 2 ? 70 : 30 });
    expectDifferences(
      changed(fiveBuses(), "generators", ({ bus }) => bus > 1, remote),
      recordsWith(),
      LOSS,
    );
  });

  test("with a unit at a load bus, and one with no model", () => {
    const grid = changed(
      fiveBuses(),
      "buses",
      ({ number }) => number === 2,
      () => ({ type: "load" }),
    );
    expectDifferences(
      grid,
      recordsWith().filter(({ id }) => id === "1"),
      LOSS,
    );
  });

  test("through a fault and the loss of a branch", () => {
    const events = [
      trip(3),
      { kind: "bus-fault", time: 0.4, until: 0.48, bus: 4, impedance: { resistance: 0, reactance: 0.5 } },
      { kind: "branch-trip", time: 0.48, branch: { from: 2, to: 4, id: "1" } },
    ];
    expectDifferences(fiveBuses(), recordsWith(), { events, duration: 6 });
  });

  test.each(["generator", "load"])("with a DC converter beside units at a %s bus", (type) => {
    const end = { mvar: 0, mvarLimits: { min: -400, max: 400 }, voltageSetpoint: 1 };
    const transfer = { mw: 10, mwLimits: { min: 0, max: 50 }, fixedLossMw: 1, lossFraction: 0.01 };
    const line = { from: 2, to: 4, id: "1", inService: true, fromEnd: end, toEnd: end, ...transfer };
    const grid = changed(
      fiveBuses(),
      "buses",
      ({ number }) => number === 2,
      () => ({ type }),
    );
    expectDifferences({ ...grid, dcLines: [line] }, recordsWith(), BRIEF_LOSS);
  });

  test("with an exciter that takes steps of its own", () => {
    const stiff = model(2, "SEXS", 0.1, 10, 100, 0.001, -4, 5);
    const records = recordsWith().map((record) =>
      record.bus === 2 && record.model === "SEXS" ? stiff : record,
    );
    expectDifferences(fiveBuses(), records, BRIEF_LOSS);
  });

  test("after the reference unit's loss, in a run that ends before it turns", () => {
    expectDifferences(fiveBuses(), recordsWith(), { ...BRIEF_LOSS, events: [trip(1)] });
  });

  test.each([false, true])("when a unit is cut off, and islandsRunOn is %s", (islandsRunOn) => {
    const events = [{ kind: "branch-trip", time: 0.1, branch: { from: 3, to: 5, id: "1" } }];
    expectDifferences(fiveBuses(), recordsWith(), { duration: 1, events, islandsRunOn });
  });

  test("beside an infinite bus, where the lowest frequency is a swing's", () => {
    const records = [classical(1, 0), ...recordsWith().filter(({ bus }) => bus > 1)];
    expectDifferences(fiveBuses(), records, { ...LOSS, duration: 2, step: 0.01 });
  });
});

test("a unit that starts on its governor's limit has the slope of lowering it", () => {
  const ideal = { resistance: 0, reactance: 0.25 };
  const grid = changed(
    fiveBuses(),
    "generators",
    () => true,
    () => ({ sourceImpedance: ideal }),
  );
  const records = recordsWith(0.7);
  const { lowestFrequency, slopes } = simulateWithSlopes(grid, records, LOSS);
  const lowered = changed(
    grid,
    "generators",
    (_, at) => at === 1,
    () => ({ mw: 69.9 }),
  );
  const difference = (lowestFrequency - simulate(lowered, records, LOSS).lowestFrequency) / 0.1;
  expect(slopes.units[1].mw / difference).toBeCloseTo(1, 1);
});

test("the run itself is that of simulate", () => {
  const { slopes: _, ...run } = simulateWithSlopes(fiveBuses(), recordsWith(), LOSS);
  expect(run).toEqual(simulate(fiveBuses(), recordsWith(), LOSS));
});

test("slopes are zero with no event, and for what is out of service", () => {
  const quiet = simulateWithSlopes(fiveBuses(), recordsWith(), { duration: 1 }).slopes;
  expect([...quiet.units, ...quiet.loads].every(({ mw, mvar }) => mw === 0 && mvar === 0)).toBe(true);
  const grid = changed(
    fiveBuses(),
    "generators",
    (_, at) => at === 2,
    () => ({ inService: false }),
  );
  const { units } = simulateWithSlopes(grid, recordsWith(), LOSS).slopes;
  expect(units[2]).toEqual({ bus: 2, id: "2", mw: 0, mvar: 0, voltageSetpoint: 0 });
});

test("a run that fails has no slopes", () => {
  const grid = changed(
    fiveBuses(),
    "loads",
    () => true,
    () => ({ mw: 5000 }),
  );
  const run = simulateWithSlopes(grid, recordsWith(), LOSS);
  expect(run.status).toBe("no-power-flow");
  expect(run).not.toHaveProperty("slopes");
});

test.skipIf(!DATA)("on Hawaii, slopes foretell a move of all units and loads (needs NADIR_DATA)", () => {
  const read = (ending) => readFileSync(join(DATA, "hawaii37", `hawaii37.${ending}`));
  const [grid, records] = [parseRaw(read("raw")), parseDyr(read("dyr"))];
  const lost = grid.generators
    .filter((unit) => unit.inService)
    .reduce((most, unit) => (unit.mw > most.mw ? unit : most));
  const options = { events: [{ kind: "generator-trip", time: 0, unit: lost }], duration: 8 };
  const { slopes, lowestFrequency } = simulateWithSlopes(grid, records, options);
  for (const [list, found] of [
    ["generators", slopes.units],
    ["loads", slopes.loads],
  ]) {
    const move = (at) => -1e-3 * grid[list][at].mw * (1.2 + Math.sin(at));
    const moved = { ...grid, [list]: grid[list].map((part, at) => ({ ...part, mw: part.mw + move(at) })) };
    const foretold = found.reduce((sum, { mw }, at) => sum + mw * move(at), 0);
    expect(foretold / (simulate(moved, records, options).lowestFrequency - lowestFrequency)).toBeCloseTo(
      1,
      1,
    );
  }
});
