export { readSimulations } from "./networks/read-simulations.ts";
export { mergeSamples } from "./sampling/merge-samples.ts";
export type { SampleCounts } from "./sampling/store-samples.ts";
export { type WriteSamplesOptions, writeSamples } from "./sampling/write-samples.ts";
export { type PoolOptions, pooledRunner } from "./simulation/pooled-runner.ts";
