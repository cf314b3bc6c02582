import { dirname, join } from "node:path";
import { island } from "@nadir/examples";
import { InputError } from "@nadir/files";
import { isRunSolved, type NetworkSize, networkSize, runExperiment } from "@nadir/scopf-study/node";
import { blameCase } from "../blame-case.ts";
import { EXIT_STATUS, type ExitStatus } from "../exit-status.ts";
import { describeRun, describeStudy } from "../print/describe-study.ts";
import { log, print } from "../print/streams.ts";
import type { StudyFlags } from "./study.ts";

export async function runStudy(givenCase: string | undefined, flags: StudyFlags): Promise<ExitStatus> {
  const caseFile = givenCase ?? island.raw;
  const report = await blameCase(caseFile, () =>
    runExperiment({
      caseFile,
      simulationsFile: flags.simulations ?? join(dirname(caseFile), "simulations.csv"),
      sizes: parseSizes(flags.sizes),
      outFolder: flags.out,
      cacheFolder: flags.cache,
      seed: flags.seed,
      timeLimit: flags.timeLimit,
      memoryLimit: flags.memoryLimit && 1e9 * flags.memoryLimit,
      onTraining: ({ name }) => log(`Making the ${name} network`),
      onRun: (run, { done, total, resumed }) =>
        log(`[${done}/${total}] ${describeRun(run)}${resumed ? " (kept)" : ""}`),
    }),
  );
  const { summary, files, runs } = report;
  print(flags.json ? JSON.stringify({ ...summary, files }, undefined, 2) : describeStudy(report));
  return runs.some((run) => run.network && isRunSolved(run)) ? EXIT_STATUS.done : EXIT_STATUS.unsolved;
}

function parseSizes(list: string): NetworkSize[] {
  try {
    return [...new Set(list.split(",").map((name) => networkSize(name.trim())))];
  } catch (error) {
    throw new InputError({ place: "--sizes", reason: (error as RangeError).message });
  }
}
