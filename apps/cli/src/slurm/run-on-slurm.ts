import { mkdir, readFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { InputError, printable } from "@nadir/files";
import { fileSystemError } from "@nadir/files/internal/node";
import { writeFileAtomically } from "@nadir/files/node";
import { EXIT_STATUS, type ExitStatus } from "../exit-status.ts";
import { log, print } from "../print/streams.ts";
import {
  after,
  arrayArguments,
  formatRanges,
  type JobPlan,
  jobScripts,
  mergeArguments,
  mergeLog,
} from "./job-scripts.ts";
import { quoteWord } from "./quote-word.ts";
import { runSbatch, type Submission } from "./run-sbatch.ts";
import type { SlurmFlags } from "./slurm-flags.ts";

type Work = Pick<JobPlan, "folder" | "count" | "pending" | "shardOptions" | "mergeOptions">;

/** Makes a folder for scripts and logs, or refuses one that Slurm could not write to. */
export async function makeJobFolder(folder: string): Promise<void> {
  if (resolve(folder).includes("\\")) {
    throw new InputError({
      file: resolve(folder),
      reason: "Slurm cannot write its logs to a path with a backslash",
    });
  }
  await mkdir(folder, { recursive: true }).catch((error) => {
    throw fileSystemError(error, folder, "write");
  });
}

/** Writes the scripts for the pending shards and for the merge into a job folder, and submits them. */
export async function runOnSlurm(flags: SlurmFlags, work: Work): Promise<ExitStatus> {
  const { folder, count, pending } = work;
  const { typed, sbatch: sbatchOptions = [] } = flags;
  const plan = { ...work, typed, sbatchOptions, workingFolder: process.cwd(), folder: resolve(folder) };
  const written = { shards: count, pending, folder: plan.folder, scripts: await writeScripts(plan) };
  const tell = (text: string, jobs: object): void =>
    print(flags.json ? JSON.stringify({ ...written, ...jobs }, undefined, 2) : text);
  if (flags.scriptsOnly) {
    const command = `bash ${quoteWord(join(folder, "submit.sh"))}`;
    tell(`Wrote the job scripts. Submit them with\n  ${command}`, { arrayJob: null, mergeJob: null });
    return EXIT_STATUS.done;
  }

  const arrayJob = pending.length > 0 ? (await runSbatch(arrayArguments(plan), plan.folder)).job : null;
  const merge = await submitMerge(plan, arrayJob, flags.wait);
  const jobs = { arrayJob, mergeJob: merge.job };
  const submitted = [
    arrayJob
      ? `Job ${arrayJob} runs shards ${formatRanges(pending)} of ${count}.`
      : "Every shard is finished.",
    `Job ${merge.job} merges them. The logs go to ${printable(folder)}`,
  ].join("\n");
  if (!flags.wait) {
    tell(submitted, jobs);
    return EXIT_STATUS.done;
  }

  log(`${submitted}\nWaiting. The jobs go on if this command is interrupted.`);
  const { status, output } = await awaitMerge(merge, plan.folder);
  if (status === EXIT_STATUS.done) tell(output, { ...jobs, merged: true });
  else {
    log(output);
    tell(`Job ${merge.job} did not succeed. The same command submits what is left.`, {
      ...jobs,
      merged: false,
    });
  }
  return status;
}

async function writeScripts(plan: JobPlan): Promise<string[]> {
  const scripts = Object.entries(jobScripts(plan)).map(([name, text]) => [join(plan.folder, name), text]);
  for (const [file, text] of scripts) await writeFileAtomically(file, text);
  return scripts.map(([file]) => file);
}

async function submitMerge(plan: JobPlan, arrayJob: string | null, wait = false): Promise<Submission> {
  const words = [
    ...(arrayJob ? [after(arrayJob)] : []),
    ...(wait ? ["--wait"] : []),
    ...mergeArguments(plan),
  ];
  try {
    return await runSbatch(words, plan.folder);
  } catch (error) {
    if (!arrayJob || !(error instanceof InputError)) throw error;
    const reason = `job ${arrayJob} runs the shards, but you must --merge them yourself, as ${error.reason}`;
    throw new InputError({ place: error.place, reason });
  }
}

async function awaitMerge(
  { job, ended }: Submission,
  folder: string,
): Promise<{ status: ExitStatus; output: string }> {
  const code = await ended;
  const output = await readFile(join(folder, mergeLog(job)), "utf8").catch(() => undefined);
  // sbatch may exit with 0 for a job that never began.
  if (output === undefined) return { status: EXIT_STATUS.unsolved, output: `nadir: job ${job} left no log` };
  const status = Object.values(EXIT_STATUS).find((known) => known === code) ?? EXIT_STATUS.unsolved;
  return { status, output: output.trimEnd() };
}
