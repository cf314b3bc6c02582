// Runs against the cluster of with-cluster.sh, and no other: `npm run test:slurm`.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, it, vi } from "vitest";
import { runNadir } from "../../apps/cli/src/testing/run-nadir.ts";

vi.setConfig({ testTimeout: 300_000 });

const root = mkdtempSync(join(tmpdir(), "nadir-jobs-"));
afterAll(() => rmSync(root, { recursive: true }));
const cwd = join(root, `it's "%j" $(touch x)\r\n#PBS -q none`);
mkdirSync(cwd);

const nadir = (...words) => runNadir(words, undefined, { cwd });
const read = (file) => readFileSync(join(cwd, file), "utf8");
const slurm = (program, ...words) => execFileSync(program, words, { encoding: "utf8" });
// These tests cancel jobs, so they must never reach a cluster that people use.
if (!/^ClusterName\s*= nadir-test$/m.test(slurm("scontrol", "show", "config")))
  throw new Error("Run this through with-cluster.sh.");
const emptyQueue = () =>
  vi.waitUntil(() => slurm("squeue", "--noheader") === "", { timeout: 200_000, interval: 500 });

const SAMPLE = ["sample", "--count=7", "--seed=3", "--duration=5"];
await nadir(...SAMPLE, "--workers=1", "--out=alone.csv");

it("merges a sample that equals one process's, byte for byte", async () => {
  const out = "100% `b`.csv";
  const options = ["cpus-per-task=2", "partition=test", "time=5", "account=grid"].map(
    (one) => `--sbatch=${one}`,
  );
  const { status, stdout } = await nadir(
    ...SAMPLE,
    "--out",
    out,
    "--slurm=2",
    ...options,
    "--wait",
    "--json",
  );
  expect(status).toBe(0);
  expect(read(out)).toBe(read("alone.csv"));
  expect(read(out).trimEnd().split("\n")).toHaveLength(8);
  const job = slurm("scontrol", "show", "job", JSON.parse(stdout).arrayJob);
  for (const setting of ["CPUs/Task=2", "TimeLimit=00:05:00", "Account=grid"]) expect(job).toContain(setting);
  expect(readdirSync(join(cwd, `${out}.slurm`)).filter((name) => name.endsWith(".log"))).toHaveLength(3);
});

it("names a cancelled shard, and a resubmission runs that one alone", async () => {
  const command = [...SAMPLE, "--out=cancelled.csv", "--slurm=3", "--json"];
  const { arrayJob, mergeJob } = JSON.parse((await nadir(...command, "--sbatch=hold")).stdout);
  slurm("scancel", `${arrayJob}_2`);
  slurm("scontrol", "release", `${arrayJob}_1,${arrayJob}_3,${mergeJob}`);
  await emptyQueue();
  expect(read(`cancelled.csv.slurm/merge-${mergeJob}.log`)).toContain("shard 2/3 is unfinished");
  expect(existsSync(join(cwd, "cancelled.csv"))).toBe(false);

  expect(JSON.parse((await nadir(...command, "--wait")).stdout)).toMatchObject({
    pending: [2],
    merged: true,
  });
  expect(read("cancelled.csv")).toBe(read("alone.csv"));
});

it("fails a wait whose merge is cancelled", async () => {
  const waiting = nadir(...SAMPLE, "--out=never.csv", "--slurm=1", "--sbatch=hold", "--wait");
  await vi.waitUntil(() => slurm("squeue", "--name=nadir-sample-merge", "--noheader") !== "", 60_000);
  slurm("scancel", "--partition=test");
  expect((await waiting).status).toBe(1);
});

it("writes a study's tables in full from submitted scripts, and names a deleted shard", async () => {
  const command = ["study", "--sizes=7k"];
  await nadir(...command, "--slurm=3", "--scripts-only");
  slurm("bash", join(cwd, "study/slurm/submit.sh"));
  await emptyQueue();
  const tables = read("study/study.json");
  const { networks, table1, table2, table3 } = JSON.parse(tables);
  expect([networks, table1, table2, table3].map((rows) => rows.length)).toEqual([1, 4, 17, 17]);
  const logs = readdirSync(join(cwd, "study/slurm")).filter((name) => /^shard.*log$/.test(name));
  expect(logs.filter((name) => read(`study/slurm/${name}`).includes("Making the 7k"))).toHaveLength(1);

  rmSync(join(cwd, "study/shards/3-of-3.json"));
  const refusal = { status: 2, stderr: expect.stringContaining("shard 3/3 is missing") };
  expect(await nadir(...command, "--merge")).toMatchObject(refusal);
  const { stdout } = await nadir(...command, "--slurm=3", "--wait", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ pending: [3], merged: true });
  expect(read("study/study.json")).toBe(tables);
});
