import { describe, expect, test } from "vitest";
import { encodeCircuit } from "../../dyr/circuit-code.ts";
import { simulate } from "../../simulation/simulate.ts";
import { runTraces } from "../../testing/reference-trace.ts";
import { PLANT_MVA, plantGrid, plantRecords } from "../../testing/solar-plant.ts";

const grid = plantGrid();
const CLEARED = 0.6;
const dip = (reactance) => [
  { kind: "bus-fault", bus: 2, time: 0.1, until: CLEARED, impedance: { resistance: 0, reactance } },
];
const LINE_TRIP = [{ kind: "branch-trip", time: 0.1, branch: { from: 2, to: 3, id: "1" } }];

/** Gives the plant's readings at a time, in per unit on its base. */
function respond(models, events, { duration = 2, machine = undefined, on = grid } = {}) {
  const run = runTraces(on, plantRecords(models, machine), { events, duration, step: 0.01 });
  return (time) => {
    const at = run.time.findIndex((other) => other > time - 1e-6);
    const { voltage, frequency } = run.bus(3);
    const [power, mvar] = [run.unit(3).mw[at] / PLANT_MVA, run.unit(3).mvar[at] / PLANT_MVA];
    const [active, reactive] = [power / voltage[at], mvar / voltage[at]];
    return {
      power,
      mvar,
      active,
      reactive,
      voltage: voltage[at],
      frequency: frequency[at],
      remote: run.bus(2).voltage[at],
    };
  };
}

const combinations = (names) =>
  Array.from({ length: 2 ** names.length }, (_, bits) =>
    Object.fromEntries(names.map((name, at) => [name, (bits >> at) & 1])),
  );

test.each(["REECA1", "REECB1"])("%s starts flat with every combination of flags", (model) => {
  for (const electrical of combinations([
    "holdsPowerFactor",
    "regulatesMvar",
    "regulatesVoltage",
    "favoursActive",
  ])) {
    for (const plant of combinations(["compensatesLineDrop", "regulatesVoltage", "regulatesFrequency"])) {
      const records = plantRecords({
        REGCA1: { hasPowerLogic: 1, highVoltage: 1.01 },
        [model]: {
          ...electrical,
          bus: 2,
          supportVoltage: 1,
          voltageBias: 0.1,
          activeHoldTime: 0.2,
          supportHoldTime: 0.2,
        },
        REPCA1: {
          ...plant,
          bus: 2,
          from: 3,
          to: 2,
          circuit: encodeCircuit("B"),
          reactance: 0.02,
          reactiveDroop: 0.05,
        },
      });
      const { drift, warnings } = simulate(grid, records, { duration: 1 });
      expect(warnings).toEqual([]);
      expect(drift).toBeLessThan(1e-6);
    }
  }
});

test("a start beyond the limits widens them, and stays flat", () => {
  const REECA1 = { currentMax: 0.5, powerMax: 0.6, activeVoltage1: 0.5, activeCurrent1: 0.3 };
  const { drift, warnings } = simulate(grid, plantRecords({ REECA1 }), { duration: 2 });
  expect(drift).toBeLessThan(1e-6);
  expect(warnings).toEqual(["VDL2", "Imax", "PMIN, PMAX"].map((name) => expect.stringContaining(name)));
});

describe("in a dip", () => {
  test("the support current is Kqv times the fall in voltage", () => {
    const at = respond({ REECA1: {} }, dip(0.25));
    expect(at(0.59).reactive - at(0).reactive).toBeCloseTo(2 * (at(0).voltage - at(0.59).voltage), 2);
  });

  test("the favoured current is served first, and the other gets the rest of Imax", () => {
    const [reactiveFirst, activeFirst] = [0, 1].map((favoursActive) =>
      respond({ REECA1: { favoursActive, supportGain: 5 } }, dip(0.07))(0.59),
    );
    expect(reactiveFirst.reactive).toBeCloseTo(1.1, 3);
    expect(reactiveFirst.active).toBeCloseTo(0, 3);
    expect(activeFirst.active).toBeCloseTo(1.1, 3);
    expect(activeFirst.reactive).toBeCloseTo(0, 3);
    const shared = respond({ REECA1: {} }, dip(0.15))(0.59);
    expect(Math.hypot(shared.active, shared.reactive)).toBeCloseTo(1.1, 3);
  });

  test("the VDL tables limit each current", () => {
    const REECA1 = {
      reactiveVoltage1: 0.9,
      reactiveCurrent1: 0.3,
      activeVoltage1: 0.2,
      activeCurrent1: 0,
      activeVoltage2: 1,
      activeCurrent2: 0.8,
    };
    const { active, reactive, voltage } = respond({ REECA1 }, dip(0.1))(0.59);
    expect(reactive).toBeCloseTo(0.3, 3);
    expect(active).toBeCloseTo(voltage - 0.2, 3);
  });

  test("the converter's power logic cuts the active current, which comes back at Rrpwr", () => {
    const at = respond({ REGCA1: { hasPowerLogic: 1, recoveryRate: 0.5 } }, dip(0.1));
    expect(at(0.59).active).toBeCloseTo((1.2 * (at(0.59).voltage - 0.4)) / 0.5, 3);
    expect(at(1.2).active - at(0.8).active).toBeCloseTo(0.4 * 0.5, 3);
  });

  test("the converter's gain falls between Lvpnt1 and Lvpnt0", () => {
    const at = respond({ REGCA1: { fullGainVoltage: 0.8, noGainVoltage: 0.4 } }, dip(0.15));
    expect(at(0.5).active).toBeCloseTo((at(0).active * (at(0.5).voltage - 0.4)) / 0.4, 4);
  });
});

describe("after a dip", () => {
  test("Iqfrz is held for Thld", () => {
    const at = respond({ REECA1: { heldSupport: 0.1, supportHoldTime: 0.5 } }, dip(0.15));
    const excess = (time) => at(time).reactive - at(0).mvar / at(time).voltage;
    expect(excess(CLEARED + 0.48)).toBeCloseTo(0.1, 3);
    expect(excess(CLEARED + 0.7)).toBeCloseTo(0, 2);
  });

  test("the active current's limit is held for Thld2", () => {
    const at = respond({ REECA1: { activeHoldTime: 0.5 } }, dip(0.07));
    expect(at(0.59).active).toBeLessThan(0.7);
    expect(at(CLEARED + 0.48).active).toBeCloseTo(at(0.59).active, 3);
    expect(at(CLEARED + 0.8).power).toBeCloseTo(0.8, 3);
  });

  test.each([2, 3])("the plant rides through a bolted fault at bus %i, and returns to its start", (bus) => {
    const models = {
      REGCA1: { hasPowerLogic: 1, fullGainVoltage: 0.8, noGainVoltage: 0.4 },
      REECA1: {},
      REPCA1: {},
    };
    const at = respond(models, [{ kind: "bus-fault", bus, time: 0.1, until: 0.25 }], { duration: 5 });
    expect(at(0.24).power).toBeCloseTo(0, 3);
    expect(at(5).power).toBeCloseTo(at(0).power, 3);
    expect(at(5).mvar).toBeCloseTo(at(0).mvar, 3);
  });
});

describe("after a line trips", () => {
  test.each([
    ["its Mvar", { REECA1: { regulatesVoltage: 1, regulatesMvar: 1 } }, (now) => now.mvar],
    ["its power factor", { REECA1: { holdsPowerFactor: 1 } }, (now) => now.mvar / now.power],
    ["its voltage", { REECA1: { regulatesVoltage: 1 } }, (now) => now.voltage],
    [
      "a remote voltage",
      { REECA1: {}, REPCA1: { regulatesVoltage: 1, bus: 2, integralGain: 20 } },
      (now) => now.remote,
    ],
    [
      "its droop line",
      { REECA1: {}, REPCA1: { regulatesVoltage: 1, reactiveDroop: 0.05 } },
      (now) => now.voltage + 0.05 * now.mvar,
    ],
    [
      "the voltage behind Xc",
      {
        REECA1: {},
        REPCA1: { regulatesVoltage: 1, compensatesLineDrop: 1, reactance: 0.04, integralGain: 6 },
      },
      (now) => Math.hypot(now.voltage - 0.04 * now.reactive, 0.04 * now.active),
    ],
  ])("the plant holds %s", (_, models, held) => {
    const at = respond(models, LINE_TRIP, { duration: 20, on: plantGrid(1.05) });
    expect(Math.abs(held(at(0.11)) - held(at(0)))).toBeGreaterThan(1e-4);
    expect(held(at(20))).toBeCloseTo(held(at(0)), 5);
  });
});

test("the plant answers a fall in frequency with Dup, beyond its dead band", () => {
  const REPCA1 = {
    regulatesFrequency: 1,
    droopUp: 20,
    droopDown: 5,
    frequencyBandBelow: -0.0005,
    frequencyBandAbove: 0.0005,
  };
  const events = [{ kind: "generator-trip", time: 0.1, unit: { bus: 1, id: "2" } }];
  const end = respond({ REECA1: {}, REPCA1 }, events, { duration: 20, machine: [2, 3] })(20);
  expect(end.frequency).toBeLessThan(59.9);
  expect(end.power - 0.8).toBeCloseTo(20 * (1 - end.frequency / 60 - 0.0005), 4);
});

test.each([
  [{ REECA1: { currentMax: 0 } }, "Imax must be positive"],
  [
    { REECA1: { activeVoltage1: 1, activeCurrent1: 1, activeVoltage2: 0.5 } },
    "voltages of VDL2 must not fall",
  ],
  [{ REGCA1: { noGainVoltage: 0.5 } }, "Lvpnt1 must not be below Lvpnt0"],
  [{ REPCA1: { from: 1, to: 3, circuit: 1 } }, "no branch 1-3"],
])("refuses %j", (models, reason) => {
  expect(() => simulate(grid, plantRecords(models))).toThrow(reason);
});
