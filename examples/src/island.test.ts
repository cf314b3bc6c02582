import { readFile } from "node:fs/promises";
import { simulate } from "@nadir/dynamics";
import { readDyr } from "@nadir/dynamics/node";
import { solvePowerFlow } from "@nadir/power";
import { readCase } from "@nadir/power/node";
import { expect, test } from "vitest";
import { designIsland } from "../scripts/design-island.ts";
import { formatCase } from "../scripts/format-case.ts";
import { island } from "./index.ts";

const { grid, contingencies, warnings } = await readCase(island.raw);
const records = await readDyr(island.dyr);

test("the committed grid files are what the script writes, and read without warnings", async () => {
  for (const [kind, text] of Object.entries(formatCase(designIsland()))) {
    expect((await readFile(island[kind], "utf8")).replaceAll("\r\n", "\n")).toBe(text);
  }
  expect(warnings).toEqual([]);
  expect([grid.buses.length, grid.generators.length, contingencies.length]).toEqual([30, 16, 1]);
});

test("the case holds a solved power flow", () => {
  for (const [index, { mw, mvar }] of solvePowerFlow(grid).units.entries()) {
    expect(mw).toBeCloseTo(grid.generators[index].mw, 2);
    expect(mvar).toBeCloseTo(grid.generators[index].mvar, 1);
  }
});

test("its models start at rest, and losing the coal unit drags the frequency well under 59.4 Hz", () => {
  const calm = simulate(grid, records);
  expect(calm.warnings).toEqual([]);
  expect(calm.drift).toBeLessThan(1e-6);
  const events = [{ kind: "generator-trip", time: 0, unit: { bus: 2, id: "1" } }];
  expect(simulate(grid, records, { events }).lowestFrequency).toBeLessThan(59.3);
});
