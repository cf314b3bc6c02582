import type { Report } from "../results/write-report.ts";
import { concludeExperiment } from "./conclude-experiment.ts";
import { type ExperimentOptions, performRuns } from "./perform-runs.ts";
import { prepareExperiment } from "./prepare-experiment.ts";

/** Solves the case with each network in each way, and writes the tables. Runs that an earlier call finished are kept. */
export async function runExperiment(options: ExperimentOptions): Promise<Report> {
  return concludeExperiment(await performRuns(await prepareExperiment(options), options), options);
}
