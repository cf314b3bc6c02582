import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parseMatpower } from "../matpower/parse-matpower.ts";
import { readCase } from "../read-case.ts";
import { TWO_BUS } from "../testing/two-bus-case.ts";
import { solvePowerFlow } from "./solve-power-flow.ts";

const DATA = process.env.NADIR_DATA;
const grid = parseMatpower(TWO_BUS);
const [slackUnit, localUnit] = grid.generators;
const [load] = grid.loads;
const near = (value: number) => expect.closeTo(value, 5);

it("matches the closed form for a lossless line", () => {
  const { status, buses, units, branches } = solvePowerFlow(grid);
  const angle = Math.asin(0.1);
  const endMvar = 1000 * (1 - Math.cos(angle));
  expect(status).toBe("converged");
  expect(buses[1]).toEqual({ bus: 7, vm: 1, va: near((-angle * 180) / Math.PI) });
  expect(units).toMatchObject([
    { mw: near(100), mvar: near(endMvar) },
    { mw: 0, mvar: near(endMvar + 20 - 5) },
  ]);
  expect(branches[0]).toMatchObject({ fromMw: near(100), toMw: near(-100), toMvar: near(endMvar) });
});

it("gives up a voltage at the reactive limit, if asked to", () => {
  const weak = { ...grid, generators: [slackUnit, { ...localUnit, mvarLimits: { min: 0, max: 3 } }] };
  expect(solvePowerFlow(weak).minVoltage).toBe(1);
  const limited = solvePowerFlow(weak, { reactiveLimits: true });
  const fixed = solvePowerFlow({ ...grid, generators: [slackUnit], loads: [{ ...load, mvar: 17 }] });
  expect(limited).toMatchObject({ limitedBuses: [7], minVoltage: near(fixed.minVoltage) });
  expect(limited.units[1].mvar).toEqual(near(3));
  expect(limited.minVoltage).toBeLessThan(0.99);
});

it("shares a bus's reactive power by the units' ranges", () => {
  const units = [30, 10].map((max) => ({ ...localUnit, id: `${max}`, mvarLimits: { min: 0, max } }));
  const [, large, small] = solvePowerFlow({ ...grid, generators: [slackUnit, ...units] }).units;
  expect(large.mvar / small.mvar).toEqual(near(3));
});

it("lets a load follow its voltage", () => {
  const zip = { ...load, constantCurrent: { mw: 30, mvar: 10 }, constantImpedance: { mw: 20, mvar: 15 } };
  const result = solvePowerFlow({ ...grid, generators: [slackUnit], loads: [zip] });
  const voltage = result.minVoltage;
  expect(result.iterations).toBeLessThanOrEqual(4);
  expect(result.generationMw).toEqual(near(100 + 30 * voltage + 20 * voltage ** 2));
  expect(result.branches[0].toMvar).toEqual(near(-20 - 10 * voltage - 10 * voltage ** 2));
});

it("takes a DC line as injections", () => {
  const end = { mvar: 0, mvarLimits: { min: 0, max: 0 }, voltageSetpoint: 1 };
  const transfer = { mw: 40, mwLimits: { min: 0, max: 50 }, fixedLossMw: 1, lossFraction: 0.05 };
  const line = { from: 1, to: 7, id: "1", inService: true, fromEnd: end, toEnd: end, ...transfer };
  const { generationMw, branches } = solvePowerFlow({ ...grid, dcLines: [line] });
  expect([generationMw, branches[0].fromMw]).toEqual([near(103), near(63)]);
});

it("gives each island its own slack", () => {
  const buses = grid.buses.map((bus) => ({ ...bus, type: "reference" as const }));
  const loads = [load, { ...load, bus: 1, mw: 30 }];
  const { units } = solvePowerFlow({ ...grid, buses, loads, branches: [] });
  expect(units).toMatchObject([{ mw: near(30) }, { mw: near(100) }]);
});

it.each([600, 5000, 1e11])("reports a load of %d MW as unsolved, in finite numbers", (mw) => {
  const result = solvePowerFlow({ ...grid, generators: [slackUnit], loads: [{ ...load, mw }] });
  expect(result.status).not.toBe("converged");
  expect(JSON.stringify(result)).not.toContain("null");
});

describe.skipIf(!DATA)("MATPOWER's results (need NADIR_DATA)", () => {
  const table = DATA ? readFileSync(join(DATA, "grid/matpower-results.csv"), "utf8") : "";
  for (const line of table.trim().split("\n").slice(1)) {
    const [file, , ...expected] = line.split(",");
    it(file, { timeout: 60_000 }, async () => {
      const result = solvePowerFlow((await readCase(join(DATA ?? "", "grid", file))).grid);
      expect(result.status).toBe("converged");
      for (const [at, value] of [result.generationMw, result.minVoltage, result.maxVoltage].entries())
        expect(Math.abs(value - Number(expected[at]))).toBeLessThan(1e-5);
    });
  }
});

it("leaves the low-voltage solution that a stored state near it leads to", () => {
  const unsupported = { ...grid, generators: [slackUnit] };
  const buses = grid.buses.map((bus) =>
    bus.number === load.bus ? { ...bus, voltage: 0.1, angle: -1 } : bus,
  );
  const expected = solvePowerFlow(unsupported).minVoltage;
  expect(expected).toBeGreaterThan(0.9);
  expect(solvePowerFlow({ ...unsupported, buses }).minVoltage).toBeCloseTo(expected, 7);
});
