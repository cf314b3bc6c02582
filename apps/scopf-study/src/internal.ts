// For Nadir's own packages, outside the stability promise.

export { mergeExperiment } from "./experiment/merge-experiment.ts";
export type { ExperimentOptions } from "./experiment/perform-runs.ts";
export { runExperiment } from "./experiment/run-experiment.ts";
export { pendingExperimentShards, runExperimentShard } from "./experiment/run-experiment-shard.ts";
export { isRunSolved, type Run, variantName } from "./experiment/runs.ts";
export { cachedNetwork } from "./networks/cached-network.ts";
export { type NetworkSize, networkSize } from "./networks/network-sizes.ts";
export { REPORT_FILES, type Report } from "./results/write-report.ts";
