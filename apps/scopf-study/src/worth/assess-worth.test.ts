import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { readDyr } from "@nadir/dynamics/node";
import { island } from "@nadir/examples";
import { readOnnx } from "@nadir/onnx/node";
import { readCase } from "@nadir/power/node";
import { serialRunner, solveCase } from "@nadir/stability";
import { afterAll, beforeAll, expect, it } from "vitest";
import { runExperiment } from "../internal.ts";
import { readRecord, writeRecord } from "../networks/records.ts";

const root = mkdtempSync(join(tmpdir(), "nadir-worth-"));
afterAll(() => rmSync(root, { recursive: true }));

const SLOW = 90_000;

async function study(name, options = {}) {
  const work = [];
  const report = await runExperiment({
    caseFile: island.raw,
    simulationsFile: island.simulations,
    sizes: [{ name: "tiny", recipe: { hidden: [6], maxEpochs: 200 } }],
    floors: [59.4],
    formulations: ["full-space"],
    hessian: "exact",
    threads: 1,
    outFolder: join(root, name),
    onRun: (_, { resumed }) => resumed || work.push("run"),
    onSimulating: (optima) => work.push(`simulate ${optima}`),
    onRefining: (floor) => work.push(`refine ${floor}`),
    ...options,
  });
  return { ...report, work, page: readFileSync(join(root, name, "study.html"), "utf8") };
}

/** The finished study, on a copy of the case that has this .dyr file or none. */
function resume(name, dyr) {
  const folder = join(root, name);
  cpSync(join(root, "first"), folder, { recursive: true });
  for (const kind of ["raw", "rop", "inl", "con"]) cpSync(island[kind], join(folder, basename(island[kind])));
  if (dyr) writeFileSync(join(folder, "island.dyr"), dyr);
  return study(name, { caseFile: join(folder, "island.raw") });
}

let first: Awaited<ReturnType<typeof study>>;
beforeAll(async () => {
  first = await study("first");
}, SLOW);

it(
  "gives the frequency and the cost that verifying and refining the case give",
  async () => {
    const { grid, contingencies } = await readCase(island.raw);
    const { run } = serialRunner(grid, await readDyr(island.dyr));
    const options = { contingencies, postOutageLimits: false, minFrequency: 59.4, run };
    const surrogate = { network: await readOnnx(first.networks[0].file) };
    const verified = await solveCase(grid, { ...options, surrogate });
    const refined = await solveCase(grid, { ...options, refine: true });
    const [bare, row] = first.summary.table2;
    expect(first.work).toEqual(["run", "run", "simulate 2", "refine 59.4"]);
    expect(row.simulatedHz).toBeCloseTo(verified.simulated.lowestFrequency, 3);
    const ratio = verified.outcome.objective / refined.outcome.objective;
    expect(row.overRefinedPercent).toBeCloseTo(100 * (ratio - 1), 2);
    expect(bare.simulatedHz).toBeLessThan(59.4);
    expect(bare.overRefinedPercent).toBeNull();
    expect(first.summary.refined).toMatchObject([{ floorHz: 59.4, verdict: "binding" }]);
    expect(first.page).toMatch(/<h1>island\.raw.*Over refined.*Simulated/s);
  },
  SLOW,
);

it("repeats nothing when it resumes, even where the case has moved", async () => {
  const { work, summary } = await resume("moved", readFileSync(island.dyr));
  expect(work).toEqual([]);
  expect(summary).toEqual(first.summary);
});

it(
  "simulates again, and does no run again, when the dynamic models change",
  async () => {
    const slower = readFileSync(island.dyr, "utf8").replace(/('GENROU'\s+\S+\s+)\S+/, "$19.5");
    expect((await resume("changed", slower)).work).toEqual(["simulate 2", "refine 59.4"]);
  },
  SLOW,
);

it.each([
  ["absent", undefined, "there is no .dyr file"],
  ["refused", "1 'NOSUCH' 1 1.0 /", "NOSUCH"],
])("says that the dynamic models are %s, and leaves the columns out", async (name, dyr, cause) => {
  const { summary, page, work } = await resume(name, dyr);
  expect(work).toEqual([]);
  expect(summary.warnings).toEqual([expect.stringContaining(cause)]);
  expect(Object.keys(summary.table2[1])).toEqual(Object.keys(first.summary.table2[1]).slice(0, -2));
  expect(page).toContain(cause);
  expect(page).not.toMatch(/Over refined|Simulated/);
});

it("keeps runs that were stored with no dispatch, and still compares their costs", async () => {
  cpSync(join(root, "first"), join(root, "released"), { recursive: true });
  const folder = join(root, "released/runs");
  for (const name of readdirSync(folder)) {
    const record = await readRecord(join(folder, name));
    delete record.result.measured.dispatch;
    await writeRecord(join(folder, name), record);
  }
  const { work, summary } = await study("released");
  expect(work).toEqual([]);
  expect(summary.table2).toEqual(first.summary.table2.map((row) => ({ ...row, simulatedHz: null })));
  expect(summary.warnings).toContainEqual(expect.stringContaining("hold no dispatch"));
});
