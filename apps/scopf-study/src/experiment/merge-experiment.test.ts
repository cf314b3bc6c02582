import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { island } from "@nadir/examples";
import fc from "fast-check";
import { afterAll, beforeAll, expect, it } from "vitest";
import { mergeExperiment, pendingExperimentShards, runExperiment, runExperimentShard } from "../internal.ts";
import { shardOf } from "./run-experiment-shard.ts";

const root = mkdtempSync(join(tmpdir(), "nadir-shards-"));
afterAll(() => rmSync(root, { recursive: true }));

const design = (name, options = {}) => ({
  caseFile: island.raw,
  simulationsFile: island.simulations,
  sizes: [{ name: "tiny", recipe: { hidden: [6], maxEpochs: 200 } }],
  floors: [59.4],
  formulations: ["full-space"],
  outFolder: join(root, name),
  ...options,
});

/** A copy of the finished shards, to spoil. */
function copy(name) {
  cpSync(join(root, "whole"), join(root, name), { recursive: true });
  return { options: design(name), second: join(root, name, "shards/2-of-2.json") };
}

beforeAll(async () => {
  const options = design("whole");
  await Promise.all([1, 2].map((index) => runExperimentShard(options, { index, count: 2 })));
}, 90_000);

it("deals every run to one shard, evenly", () => {
  const property = fc.property(fc.integer({ min: 1, max: 40 }), fc.nat(200), (count, runs) => {
    const shares = new Array(count).fill(0);
    for (let position = 0; position < runs; position++) shares[shardOf(position, count) - 1]++;
    expect(shares).toHaveLength(count);
    expect(Math.max(...shares) - Math.min(...shares)).toBeLessThanOrEqual(1);
  });
  fc.assert(property, { seed: 1 });
});

it("merges into the files that one process writes from the same runs", async () => {
  const { options } = copy("merged");
  const { files, runs, summary } = await mergeExperiment(options);
  expect(summary.table2[1]).toMatchObject({
    simulatedHz: expect.any(Number),
    overRefinedPercent: expect.any(Number),
  });
  expect(runs.map((run) => run.status)).toEqual(["optimal", "optimal", "optimal"]);
  const merged = files.map((file) => readFileSync(file, "utf8"));
  expect((await runExperiment(options)).files.map((file) => readFileSync(file, "utf8"))).toEqual(merged);
  expect(await pendingExperimentShards(options, 2)).toEqual([]);
});

it("makes a network once when shards need it at the same time", async () => {
  let made = 0;
  const options = design("race", { timeLimit: 0.001, floors: [59.4, 59.5], onTraining: () => made++ });
  const shards = await Promise.all(
    [1, 2, 3].map((index) => runExperimentShard(options, { index, count: 3 })),
  );
  expect(made).toBe(1);
  // The first shard has only the run with no surrogate.
  expect(shards.map(({ networks }) => networks.length)).toEqual([0, 1, 1]);
  expect(shards[1].networks).toEqual(shards[2].networks);
  expect(readdirSync(join(root, "race/networks"))).toHaveLength(2);
  expect(await pendingExperimentShards(options, 3)).toEqual([]);
  expect(await pendingExperimentShards({ ...options, timeLimit: 1 }, 3)).toEqual([1, 2, 3]);
});

it("takes over the lock of a process that was killed", async () => {
  const { options } = copy("stale");
  const cache = join(root, "stale/networks");
  const network = join(
    cache,
    readdirSync(cache).find((name) => name.endsWith(".onnx")),
  );
  const bytes = readFileSync(network);
  rmSync(network);
  mkdirSync(`${network}.lock`);
  utimesSync(`${network}.lock`, 0, 0);
  await runExperimentShard(options, { index: 2, count: 2 });
  expect(readFileSync(network)).toEqual(bytes);
});

it.each([
  ["missing", (file) => rmSync(file)],
  ["damaged", (file) => truncateSync(file, 200)],
  [
    "damaged or of another format version",
    (file) => writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file)), formatVersion: 0 })),
  ],
  ["from a study", (file) => cpSync(file.replace("2-of", "1-of"), file)],
  [
    "unfinished",
    async (_, options) => {
      const onRun = () => {
        throw new Error("interrupted");
      };
      await expect(runExperimentShard({ ...options, onRun }, { index: 2, count: 2 })).rejects.toThrow();
    },
  ],
])("names a shard that is %s, and writes no table", async (fault, spoil) => {
  const { options, second } = copy(fault);
  await spoil(second, options);
  await expect(mergeExperiment(options)).rejects.toThrow(`cannot merge: shard 2/2 is ${fault}`);
  expect(existsSync(join(options.outFolder, "table2.csv"))).toBe(false);
  expect(await pendingExperimentShards(options, 2)).toEqual([2]);
});

it("refuses the shards of another study, a mix of splits, and none", async () => {
  const { options, second } = copy("foreign");
  await expect(mergeExperiment({ ...options, seed: 2 })).rejects.toThrow("shards 1/2, 2/2 are from a study");
  cpSync(second, second.replace("of-2", "of-3"));
  await expect(mergeExperiment(options)).rejects.toThrow("mixes splits into 2 and 3 shards");
  await expect(mergeExperiment(design("none"))).rejects.toThrow("every shard is missing");
});

it("keeps the finished runs when the study is split anew, even into more shards than runs", async () => {
  const { options } = copy("anew");
  const kept = [];
  const onRun = (_, { resumed }) => kept.push(resumed);
  for (const index of [1, 2, 3, 4]) await runExperimentShard({ ...options, onRun }, { index, count: 4 });
  expect(kept).toEqual([true, true, true]);
  expect((await mergeExperiment(options)).summary.table2).toHaveLength(3);
});
