export { type ExperimentOptions, runExperiment } from "./experiment/run-experiment.ts";
export { isRunSolved, type Run, variantName } from "./experiment/runs.ts";
export { cachedNetwork, type NetworkRequest, type StudyNetwork } from "./networks/cached-network.ts";
export { NETWORK_SIZES, type NetworkSize, networkSize } from "./networks/network-sizes.ts";
export { readSimulations } from "./networks/read-simulations.ts";
export type { Report } from "./report/write-report.ts";
