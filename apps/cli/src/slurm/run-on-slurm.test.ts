import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { callNadir } from "../testing/call-nadir.ts";
import { mockSbatch } from "./testing/mock-sbatch.ts";

const root = realpathSync(mkdtempSync(join(tmpdir(), "nadir-slurm-")));
afterAll(() => rmSync(root, { recursive: true }));

const SAMPLE = ["sample", "--count=5", "--seed", "3", "--duration=1"];
const STUDY = ["study", "--sizes=7k", "--time-limit=0.001"];
const ODD = `it's "%j" $(touch x) \`touch y\`\n#SBATCH --hold`;

function cluster(name = "work") {
  const home = mkdtempSync(join(root, "user-"));
  const { env, calls } = mockSbatch(join(home, "bin"));
  const cwd = join(home, name);
  mkdirSync(cwd);
  const nadir = (words, variables = {}) => callNadir(words, { cwd, env: { ...env, ...variables } });
  return { cwd, env, calls, nadir, read: (file) => readFileSync(join(cwd, file), "utf8") };
}

let alone: string;
beforeAll(async () => {
  const { nadir, read } = cluster();
  await nadir([...SAMPLE, "--workers=1"]);
  alone = read("samples.csv");
});

it("submits an array and a dependent merge, and keeps the user's text as text", async () => {
  const { cwd, nadir, calls, read } = cluster(ODD);
  const out = `-${ODD}.csv`;
  const sbatch = ["--sbatch", "partition=short", `--sbatch=--comment=${ODD}`];
  const { status, stdout } = await nadir([...SAMPLE, "--out", out, "--slurm=2", ...sbatch, "--json"]);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ shards: 2, pending: [1, 2], arrayJob: "101", mergeJob: "102" });
  const given = ["--partition=short", `--comment=${ODD}`];
  const logs = `--output=${join(cwd, out).replaceAll("%", "%%")}.slurm`;
  expect(calls()).toEqual([
    ["--parsable", "--job-name=nadir-sample", ...given, "--array=1-2", `${logs}/shard-%A-%a.log`, "shard.sh"],
    [
      "--dependency=afterany:101",
      "--parsable",
      "--job-name=nadir-sample-merge",
      ...given,
      `${logs}/merge-%j.log`,
      "merge.sh",
    ],
  ]);
  expect(read(out)).toBe(alone);
  expect(readdirSync(cwd).sort()).toEqual([out, `${out}.journal`, `${out}.slurm`]);
});

it("names a cancelled shard, and then submits only what is left", async () => {
  const { cwd, nadir, calls, read } = cluster();
  const command = [...SAMPLE, "--slurm=3", "--wait"];
  const first = await nadir(command, { SKIP_TASK: "2" });
  expect(first.status).toBe(2);
  expect(first.stderr).toContain("shard 2/3 is unfinished");
  expect(existsSync(join(cwd, "samples.csv"))).toBe(false);

  expect(await nadir(command)).toMatchObject({ status: 0, stdout: expect.stringContaining("5 rows") });
  expect(calls()[2]).toContain("--array=2");
  expect(read("samples.csv")).toBe(alone);

  // With nothing left there is no array. A merge that never began is no success.
  const idle = await nadir([...command, "--json"], { SKIP_TASK: "merge.sh" });
  expect(idle.status).toBe(1);
  expect(JSON.parse(idle.stdout)).toMatchObject({ pending: [], arrayJob: null, merged: false });

  expect((await nadir([...command, "--seed=4"])).stderr).toContain("seed 3, not 4");
  expect(calls()).toHaveLength(5);
});

it("writes scripts that do the same when submitted by hand", async () => {
  const { cwd, env, nadir, calls, read } = cluster(ODD);
  const { stdout } = await nadir([...SAMPLE, "--slurm=2", `--sbatch=comment=${ODD}`, "--scripts-only"]);
  expect(stdout).toContain("bash samples.csv.slurm/submit.sh");
  expect(calls()).toEqual([]);
  execFileSync("bash", [join(cwd, "samples.csv.slurm/submit.sh")], { env, cwd: root });
  expect(calls()[1]).toEqual(expect.arrayContaining(["--dependency=afterany:101", `--comment=${ODD}`]));
  expect(read("samples.csv")).toBe(alone);
});

it("runs a study, whose merge has a row for every run", async () => {
  const { nadir, calls, read } = cluster();
  const command = [...STUDY, "--slurm=2", "--wait"];
  expect((await nadir(command, { SKIP_TASK: "1" })).stderr).toContain("cannot merge: shard 1/2 is missing");
  // Every run meets the time limit.
  expect((await nadir(command)).status).toBe(1);
  expect(calls()[2]).toContain("--array=1");
  expect(JSON.parse(read("study/study.json")).table2).toHaveLength(17);
});

it.each([
  [{ PATH: "/nonexistent" }, "sbatch is not on the PATH"],
  [{ REFUSE: "shard.sh" }, "sbatch took no job: sbatch: error: invalid partition; sbatch: error: submission"],
  [{ REFUSE: "merge.sh", SKIP_TASK: "1" }, "job 101 runs the shards, but you must --merge them yourself"],
])("says what went wrong with sbatch under %j", async (variables, message) => {
  const { status, stderr } = await cluster().nadir([...STUDY, "--slurm=1"], variables);
  expect(status).toBe(2);
  expect(stderr).toContain(message);
});

it.each([
  [["study", "--slurm=0"], "from 1 to 1000"],
  [["study", "--slurm=2", "--shard=1/2"], "cannot be used with"],
  [["study", "--wait"], "'--wait' needs option '--slurm"],
  [["study", "--slurm=2", "--sbatch=-p short"], "long options"],
  [["study", "--slurm=2", "--sbatch=array=1-9"], "rules this option out"],
  [["study", "--slurm=2", "--out=a\\b"], "a path with a backslash"],
  [["study", "absent.raw", "--slurm=2"], "absent.raw: cannot read"],
  [["sample", "--slurm=2", "--out=notes.csv"], "left alone"],
])("refuses %j before it queues anything", async (words, message) => {
  const { cwd, nadir, calls } = cluster();
  writeFileSync(join(cwd, "notes.csv"), "a,b\n");
  const { status, stderr } = await nadir(words);
  expect([status, calls()]).toEqual([2, []]);
  expect(stderr).toContain(message);
});
