import type { ModelRecord } from "@nadir/dynamics";
import { InputError } from "@nadir/files";
import { formatTable } from "@nadir/files/table";
import type { Grid } from "@nadir/power";
import { DEFAULT_SAMPLING } from "../sampling/sample-points.ts";
import type { PoolOptions } from "../simulation/pooled-runner.ts";
import type { RunOptions } from "../simulation/runner.ts";
import type { Setting } from "../simulation/simulate-job.ts";
import { WorkerPool } from "../simulation/worker-pool.ts";
import { columnNames, surrogateLayout } from "../surrogate/surrogate-layout.ts";
import { digest, recordStep, type SamplePlan, type SampleShard, sampleAt, shareOf } from "./journal.ts";
import { type SampleCounts, storeSamples } from "./store-samples.ts";

/** Which samples to simulate, and where they go. */
export interface WriteSamplesOptions extends Omit<PoolOptions, "traces">, RunOptions {
  readonly file: string;
  /** Over all shards. */
  readonly count: number;
  readonly seed?: number | undefined;
  readonly spread?: number | undefined;
  readonly shard?: SampleShard | undefined;
  readonly onWarning?: ((warning: string, sample: number) => void) | undefined;
}

/** As many rows as a table may hold. */
const MAX_COUNT = 2_000_000;

/** Simulates the samples that a file still lacks, and appends a row for each run that completes. */
export async function writeSamples(
  grid: Grid,
  records: readonly ModelRecord[],
  options: WriteSamplesOptions,
): Promise<SampleCounts> {
  const { file, count, shard = { index: 1, count: 1 }, signal, onProgress, onWarning } = options;
  const { seed = DEFAULT_SAMPLING.seed, spread = DEFAULT_SAMPLING.spread } = options;
  const { events, duration, step, loadModel, voltageFollowsSpeed } = options;
  if (!(Number.isInteger(count) && count > 0 && count <= MAX_COUNT))
    throw new InputError({ place: "count", reason: `it must be a whole number from 1 to ${MAX_COUNT}` });
  const setting = { grid, records, options: { events, duration, step, loadModel, voltageFollowsSpeed } };
  const { inputs, outputs } = columnNames(surrogateLayout(grid));
  const header = formatTable({ columns: [...inputs, ...outputs], rows: [] }).trimEnd();
  const plan = { settings: { seed, spread, ...fingerprint(setting) }, count, shard, header };
  const total = shareOf(plan);
  const pool = new WorkerPool(setting, options.workers);

  async function* simulateFrom(held: number) {
    const requests = Array.from({ length: Math.max(0, total - held) }, (_, offset) => ({
      sample: sampleAt(shard, held + offset),
      seed,
      spread,
    }));
    let done = Math.min(held, total);
    onProgress?.({ done, total });
    signal?.throwIfAborted();
    for await (const result of pool.stream("sample", requests)) {
      yield result;
      for (const warning of result.warnings) onWarning?.(warning, result.sample);
      onProgress?.({ done: ++done, total });
      signal?.throwIfAborted();
    }
  }
  return storeSamples(file, plan, simulateFrom).finally(() => pool.close());
}

/** Left out of the hash: names and places, which differ between machines, and fields that no simulation reads. */
const IGNORED = ["name", "file", "line", "cost", "reactiveCost", "participation", "governor", "control"];
/** Also left out, so that the hashes in stored journals, which were made without these fields, still match. */
const LATER = ["unstated", "reactiveShare"];

function fingerprint({ grid, records, options }: Setting): SamplePlan["settings"] {
  const ignored = new Set([...IGNORED, ...LATER]);
  const loads = grid.loads.map(({ area, zone, owner, ...load }) => load);
  const hash = (value: unknown): string =>
    digest(JSON.stringify(value, (key, part) => (ignored.has(key) ? undefined : part)));
  const { events = [], duration = 30, step, loadModel } = options;
  const hasLoadRecords = records.some(({ model }) => model.startsWith("IEEL"));
  return {
    grid: hash({ ...grid, loads }),
    "set of dynamic models": hash(records),
    disturbance: hash(events),
    "load model": loadModel ?? (hasLoadRecords ? "by their records" : "impedance"),
    duration,
    step: recordStep(step),
    // Journals from before this option have no entry for it.
    ...(options.voltageFollowsSpeed === false && { "model of the inner voltage": "flux alone" }),
  };
}
