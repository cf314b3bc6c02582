import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatRaw, parseMatpower, parseRaw, solvePowerFlow } from "@nadir/power";
import { parseDispatches, withDispatch } from "@nadir/stability";
import { afterAll, expect, it } from "vitest";
import { callNadir } from "../testing/call-nadir.ts";

const folder = await mkdtemp(join(tmpdir(), "nadir-rules-"));
afterAll(() => rm(folder, { recursive: true }));

/** Two lines, with both ends at 1.05 pu: the load's by nothing but its shunt. */
const control = { regulatedBus: 2, band: { min: 1, max: 1 }, settings: [0, 0.5], isContinuous: true };
const grid = {
  ...parseMatpower(`mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.05 1.05; 2 1 100 30 0 0 1 1 0 230 1 1.05001 1.04999];
mpc.gen = [1 100 0 90 -90 1 100 1 200 0];
mpc.branch = [1 2 0 0.2 0 49 99 99 0 0 1; 1 2 0 0.2 0 49 99 99 0 0 1];`),
  shunts: [{ bus: 2, id: "SW", inService: true, switched: true, conductance: 0, susceptance: 0, control }],
};
const RULES = ["--line-limits", "current", "--switched-shunts", "continuous"];

it.each([
  ["opf", "json", []],
  ["scopf", "csv", ["--contingencies", "n-1"]],
])("%s follows the rules, and its case and %s result keep the settings", async (command, format, flags) => {
  const [given, written, out] = ["given.raw", "written.raw", `out.${format}`].map((name) =>
    join(folder, command + name),
  );
  await writeFile(given, formatRaw(grid));
  const { status, stdout } = await callNadir([
    command,
    given,
    ...flags,
    ...RULES,
    "--write-case",
    written,
    "--out",
    out,
  ]);
  // Each line carries 50 MW, which its 49 MVA allow only as a current.
  expect(status).toBe(0);
  expect(stdout).toMatch(/Rules +lines are limited by current.*shunts move/);
  const [{ dispatch }] = parseDispatches(await readFile(out), grid, { file: out });
  for (const solved of [parseRaw(await readFile(written, "utf8")), withDispatch(grid, dispatch)])
    expect(solvePowerFlow(solved).buses[1].vm).toBeCloseTo(1.05, 4);
});
