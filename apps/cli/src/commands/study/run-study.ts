import { dirname, join } from "node:path";
import { island } from "@nadir/examples";
import { InputError, printable } from "@nadir/files";
import {
  type ExperimentOptions,
  isRunSolved,
  mergeExperiment,
  type NetworkSize,
  networkSize,
  pendingExperimentShards,
  runExperiment,
  runExperimentShard,
} from "@nadir/scopf-study/internal";
import { EXIT_STATUS, type ExitStatus } from "../../exit-status.ts";
import { blameCase } from "../../grid/blame-case.ts";
import type { Shard } from "../../options/shard-flag.ts";
import { count } from "../../print/format.ts";
import { log, print, warn } from "../../print/streams.ts";
import { makeJobFolder, runOnSlurm } from "../../slurm/run-on-slurm.ts";
import { checkStudyFolder } from "./check-study-folder.ts";
import { describeRun, describeStudy } from "./describe-study.ts";
import type { StudyFlags } from "./flags.ts";

export function runStudy(givenCase: string | undefined, flags: StudyFlags): Promise<ExitStatus> {
  const options = experimentOptions(givenCase ?? island.raw, flags);
  checkStudyFolder(options);
  return blameCase(options.caseFile, () => {
    if (flags.slurm) return submit(options, flags.slurm, flags);
    return flags.shard ? runShard(options, flags.shard, flags) : writeTables(options, flags);
  });
}

function experimentOptions(caseFile: string, flags: StudyFlags): ExperimentOptions {
  return {
    caseFile,
    simulationsFile: flags.simulations ?? join(dirname(caseFile), "simulations.csv"),
    sizes: parseSizes(flags.sizes),
    outFolder: flags.out,
    cacheFolder: flags.cache,
    seed: flags.seed,
    tolerance: flags.tol,
    maxIterations: flags.maxIter,
    hessian: flags.hessian,
    timeLimit: flags.timeLimit,
    memoryLimit: flags.memoryLimit && 1e9 * flags.memoryLimit,
    threads: flags.threads,
    onTraining: ({ name }) => log(`Making the ${name} network`),
    onWaiting: ({ name }) => log(`Waiting for another process to make the ${name} network`),
    onSimulating: (optima) => log(`Simulating ${count(optima, "optimum", "optima")}`),
    onRefining: (floor) => log(`Refining the dispatch for ${floor} Hz`),
    onRun: (run, { done, total, resumed }) =>
      log(`[${done}/${total}] ${describeRun(run)}${resumed ? " (kept)" : ""}`),
  };
}

async function writeTables(options: ExperimentOptions, { merge, json }: StudyFlags): Promise<ExitStatus> {
  const report = await (merge ? mergeExperiment(options) : runExperiment(options));
  const { summary, files, runs, warnings } = report;
  warn(warnings);
  print(json ? JSON.stringify({ ...summary, files }, undefined, 2) : describeStudy(report));
  return runs.some((run) => run.network && isRunSolved(run)) ? EXIT_STATUS.done : EXIT_STATUS.unsolved;
}

/** A shard is done when its runs have ended, however they did. The merge judges the study. */
async function runShard(options: ExperimentOptions, shard: Shard, { json }: StudyFlags): Promise<ExitStatus> {
  const { runs, file } = await runExperimentShard(options, shard);
  const solved = runs.filter(isRunSolved).length;
  print(
    json
      ? JSON.stringify({ shard, runs: runs.length, solved, file }, undefined, 2)
      : `Shard ${shard.index}/${shard.count} solved ${solved} of ${count(runs.length, "run")}, and wrote ${printable(file)}`,
  );
  return EXIT_STATUS.done;
}

async function submit(options: ExperimentOptions, shards: number, flags: StudyFlags): Promise<ExitStatus> {
  const pending = await pendingExperimentShards(options, shards);
  const folder = join(options.outFolder, "slurm");
  await makeJobFolder(folder);
  return runOnSlurm(flags, {
    folder,
    count: shards,
    pending,
    shardOptions: () => [],
    mergeOptions: ["--merge"],
  });
}

function parseSizes(list: string): NetworkSize[] {
  try {
    return [...new Set(list.split(",").map((name) => networkSize(name.trim())))];
  } catch (error) {
    throw new InputError({ place: "--sizes", reason: (error as RangeError).message });
  }
}
