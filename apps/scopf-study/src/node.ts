export { readSimulations } from "./networks/read-simulations.ts";
export type { SampleShard } from "./sampling/journal.ts";
export { mergeSamples } from "./sampling/merge-samples.ts";
export type { SampleFailure } from "./sampling/simulate-sample.ts";
export type { SampleCounts } from "./sampling/store-samples.ts";
export { type WriteSamplesOptions, writeSamples } from "./sampling/write-samples.ts";
export { type PoolOptions, pooledRunner } from "./simulation/pooled-runner.ts";
