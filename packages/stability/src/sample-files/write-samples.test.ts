import { appendFile, copyFile, mkdtemp, readFile, rm, utimes, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, it } from "vitest";
import { parseDispatches } from "../dispatch-files/parse-dispatches.ts";
import { serialRunner } from "../simulation/runner.ts";
import { readIsland } from "../testing/read-island.ts";
import { mergeSamples } from "./merge-samples.ts";
import { storeSamples } from "./store-samples.ts";
import { writeSamples } from "./write-samples.ts";

const { grid, records, options } = await readIsland();
const folder = await mkdtemp(join(tmpdir(), "samples-"));
afterAll(() => rm(folder, { recursive: true }));
const path = (name) => join(folder, name);
const contents = (name) => Promise.all([name, `${name}.journal`].map((file) => readFile(path(file), "utf8")));
const write = (name, changes = {}, base = grid) =>
  writeSamples(base, records, { ...options, file: path(name), count: 5, workers: 1, ...changes });

await write("whole");
const whole = await contents("whole");

describe("writeSamples", () => {
  it("writes rows that simulate to their own frequencies", async () => {
    const rows = parseDispatches(whole[0], grid);
    const runs = await serialRunner(grid, records, options).run(rows);
    expect(runs).toHaveLength(5);
    runs.forEach(({ buses }, at) => {
      for (const { bus, lowestFrequency } of buses)
        expect(lowestFrequency).toBeCloseTo(rows[at].lowestFrequencies.get(bus), 6);
    });
  });

  it("extends a file to the same bytes with more workers, and never shortens it", async () => {
    await write("grown", { count: 2 });
    expect(await write("grown", { workers: 2 })).toMatchObject({ count: 5, completed: 5, resumed: 2 });
    expect(await write("grown", { count: 3 })).toMatchObject({ count: 5, resumed: 5 });
    expect(await contents("grown")).toEqual(whole);
  });

  it.each([
    [{ seed: 2 }, grid, "seed 1, not 2"],
    [{ spread: 0.1 }, grid, "spread 0.2, not 0.1"],
    [{ step: 0.02 }, grid, "step 0.04, not 0.02"],
    [{ step: 1 / 60 }, grid, "another step"],
    [{ events: [] }, grid, "another disturbance"],
    [{ loadModel: "power" }, grid, "another load model"],
    [{ shard: { index: 1, count: 2 } }, grid, "shard 1/1, not 1/2"],
    [{}, { ...grid, loads: grid.loads.with(0, { ...grid.loads[0], mw: 1 }) }, "another grid"],
  ])("refuses other settings: %j", async (changes, base, message) => {
    await expect(write("whole", changes, base)).rejects.toThrow(message);
    expect(await contents("whole")).toEqual(whole);
  });

  it("records the step that the runs use", async () => {
    await write("stated", { step: JSON.parse(whole[1].split("\n")[0]).settings.step });
    expect(await contents("stated")).toEqual(whole);
    await write("cycles", { count: 1, step: 1 / 60 });
    await expect(write("cycles")).rejects.toThrow("step 1/60, not 0.04");
    expect(await write("cycles", { count: 1, step: 1 / 60 })).toMatchObject({ resumed: 1 });
  });

  it("tells loads that follow their records from loads that are made impedances", async () => {
    const { bus, id } = grid.loads[0];
    const parameters = [1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0];
    const models = [...records, { bus, id, model: "IEELBL", parameters }];
    const request = { ...options, file: path("loads"), count: 1, workers: 1 };
    await writeSamples(grid, models, request);
    await expect(writeSamples(grid, models, { ...request, loadModel: "impedance" })).rejects.toThrow(
      "another load model",
    );
  });

  it("leaves alone a file that is foreign, edited or of a later format", async () => {
    await writeFile(path("foreign"), whole[0]);
    await expect(write("foreign")).rejects.toThrow("left alone");
    await copyFile(path("whole.journal"), path("foreign.journal"));
    await appendFile(path("foreign"), "1,2\n");
    await expect(write("foreign")).rejects.toThrow("line 7: the file was changed");
    await writeFile(path("foreign"), whole[0].replace("\n", "\n9"));
    await expect(write("foreign")).rejects.toThrow("line 2: the file was changed");
    await writeFile(path("foreign.journal"), '{"formatVersion":2}\n');
    await expect(write("foreign")).rejects.toThrow("version 2");
  });

  it("starts afresh after an error that left no sample", async () => {
    const events = [{ kind: "generator-trip", time: 0, unit: { bus: 9999, id: "1" } }];
    await expect(write("mistyped", { events })).rejects.toThrow("not in the grid");
    expect(await write("mistyped", { count: 1 })).toMatchObject({ completed: 1 });
  });

  it("counts failed runs, and writes no row for them", async () => {
    const events = [{ kind: "bus-fault", time: 0, until: 3, bus: grid.generators[0].bus }];
    const counts = await write("failed", { count: 2, events, duration: 4 });
    expect(counts).toMatchObject({ completed: 0, failed: 2, failures: [{ sample: 1 }, { sample: 2 }] });
    expect((await contents("failed"))[0].trim().split("\n")).toHaveLength(1);
  });

  it("respects another machine's lock until its heartbeat stops", async () => {
    await writeFile(path("whole.lock"), "12 elsewhere token\n");
    await expect(write("whole")).rejects.toThrow("process 12 on elsewhere is writing it");
    await utimes(path("whole.lock"), 0, 0);
    expect(await write("whole")).toMatchObject({ resumed: 5 });
  });
});

describe("storeSamples", () => {
  it("resumes to the same bytes wherever the writing was cut", async () => {
    const plan = { settings: {}, count: 9, shard: { index: 1, count: 1 }, header: "a,b" };
    async function* produce(held) {
      for (let sample = held + 1; sample <= 9; sample++)
        yield sample % 3 ? { sample, row: `${sample},0.125` } : { sample, status: "diverged", message: "no" };
    }
    await storeSamples(path("cut"), plan, produce);
    const [table, journal] = await contents("cut");
    const resumes = async (journalEnd, tableEnd) => {
      const entries = journal.slice(0, journalEnd);
      // A row is written only after its entry.
      const lines = table.split(/(?<=\n)/).slice(0, 1 + (entries.match(/checksum.*\n/g)?.length ?? 0));
      await writeFile(path("cut.journal"), entries);
      await writeFile(path("cut"), lines.join("").slice(0, tableEnd));
      expect(await storeSamples(path("cut"), plan, produce)).toMatchObject({ completed: 6, failed: 3 });
      expect(await contents("cut")).toEqual([table, journal]);
    };
    const cut = (text) => fc.integer({ min: text.indexOf("\n") + 1, max: text.length });
    await fc.assert(fc.asyncProperty(cut(journal), cut(table), resumes), { seed: 1, numRuns: 40 });
  });
});

describe("mergeSamples", async () => {
  const shard = (index) => ({ shard: { index, count: 3 } });
  for (const index of [1, 2, 3]) await write(`part${index}`, shard(index));
  await write("short", { ...shard(2), count: 2 });
  await write("other", { ...shard(2), count: 2, seed: 9 });
  const merge = (names) => mergeSamples(names.map(path), { file: path("merged") });

  it("gives the file that one machine would, however often it runs", async () => {
    for (const resumed of [0, 5]) {
      expect(await merge(["part3", "part1", "part2"])).toMatchObject({ count: 5, resumed });
      expect(await contents("merged")).toEqual(whole);
    }
  });

  it.each([
    [["part1", "part3"], "shard 2/3 is missing"],
    [["part1", "absent", "part3"], "absent: this shard's file is missing"],
    [["part1", "short", "part3"], "shard 2/3 is unfinished, with 1 of its 2 samples"],
    [["part1", "other", "part3"], "seed 9, not 1"],
    [["part1", "part1", "part3"], "given twice"],
    [["part1", "whole"], "a shard count of 1, not 3"],
  ])("refuses %j", async (names, message) => {
    await expect(merge(names)).rejects.toThrow(message);
  });
});
