import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseTable } from "@nadir/files/table";
import { parseRaw } from "@nadir/power";
import { expect, test } from "vitest";
import { parseDyr } from "../dyr/parse-dyr.ts";
import { simulate } from "./simulate.ts";

const DATA = process.env.NADIR_DATA;
const TRIP = { kind: "generator-trip", time: 0, unit: { bus: 23, id: "5" } };

function readHawaii({ skip }) {
  skip(!DATA, "NADIR_DATA does not name the data folder");
  const read = (name) => readFileSync(join(DATA, "hawaii37", name));
  const grid = parseRaw(read("hawaii37.raw"));
  const { columns, rows } = parseTable(read("simulations.csv"));
  const runs = rows.map((row) => {
    const value = (prefix, { bus, id }) => row[columns.indexOf(`${prefix}_${bus}_${id}`)];
    const generators = grid.generators.map((unit) => ({
      ...unit,
      mw: value("pg", unit),
      mvar: value("qg", unit),
    }));
    const loads = grid.loads.map((load) => ({ ...load, mw: value("pd", load) }));
    return { grid: { ...grid, generators, loads }, minFrequency: row.slice(-grid.buses.length) };
  });
  return { grid, records: parseDyr(read("hawaii37.dyr")), runs };
}

test("every eighth PowerWorld run is met within 0.02 Hz at each bus, and 0.005 Hz RMS", (context) => {
  const { records, runs } = readHawaii(context);
  const errors = runs
    .filter((_, run) => run % 8 === 0)
    .flatMap(({ grid, minFrequency }) =>
      simulate(grid, records, { events: [TRIP] }).buses.map(
        (bus, at) => bus.lowestFrequency - minFrequency[at],
      ),
    );
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.02);
  expect(Math.hypot(...errors) / Math.sqrt(errors.length)).toBeLessThan(0.005);
});

test("with no event every state stays flat for 30 s", (context) => {
  const { grid, records } = readHawaii(context);
  expect(simulate(grid, records).drift).toBeLessThan(1e-7);
});

test("halving the step moves the lowest frequency by under 0.00005 Hz", (context) => {
  const { grid, records } = readHawaii(context);
  const lowest = (step) => simulate(grid, records, { events: [TRIP], step, duration: 10 }).lowestFrequency;
  expect(lowest(0.02)).toBeCloseTo(lowest(undefined), 4);
});

test("a bolted fault at a bus with converters is ridden through", (context) => {
  const { grid, records } = readHawaii(context);
  const events = [{ kind: "bus-fault", time: 0, until: 0.08, bus: 23 }];
  const { status, traces } = simulate(grid, records, { events, duration: 3, traces: true });
  const { voltage } = traces.buses[22];
  expect(status).toBe("completed");
  expect(voltage[2]).toBeLessThan(1e-3);
  expect(voltage.at(-1)).toBeCloseTo(voltage[0], 1);
});
