import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { writeSamples } from "@nadir/stability/node";
import type { ExitStatus } from "../../exit-status.ts";
import { blameCase } from "../../grid/blame-case.ts";
import type { Shard } from "../../options/shard-flag.ts";
import { warn } from "../../print/streams.ts";
import { type DisturbedCase, readDisturbedCase } from "../../simulation/read-disturbed-case.ts";
import { makeJobFolder, runOnSlurm } from "../../slurm/run-on-slurm.ts";
import type { SampleFlags } from "./flags.ts";

/** Samples as a job array whose shards write beside `--out`. Bad input is refused here, before any job is queued. */
export async function submitSample(
  givenCase: string | undefined,
  count: number,
  flags: SampleFlags,
): Promise<ExitStatus> {
  const disturbed = await readDisturbedCase(givenCase, flags);
  warn(disturbed.warnings);
  if (existsSync(flags.out)) await lacksSamples(disturbed, flags, { file: flags.out });

  const folder = `${flags.out}.slurm`;
  await makeJobFolder(folder);
  const shardFile = (index: number | string): string =>
    join(resolve(folder), `shard-${index}-of-${count}.csv`);
  const indices = Array.from({ length: count }, (_, offset) => offset + 1);
  const pending: number[] = [];
  for (const index of indices) {
    const part = { file: shardFile(index), shard: { index, count } };
    if (await lacksSamples(disturbed, flags, part)) pending.push(index);
  }
  return runOnSlurm(flags, {
    folder,
    count,
    pending,
    shardOptions: (index) => [`--out=${shardFile(index)}`],
    mergeOptions: ["--merge", ...indices.map(shardFile)],
  });
}

/** Opens a file as its job will, which refuses one of other settings or one in use, and stops before any run. */
async function lacksSamples(
  { file: caseFile, grid, records, options, events }: DisturbedCase,
  { count, seed, spread }: SampleFlags,
  part: { readonly file: string; readonly shard?: Shard },
): Promise<boolean> {
  const stop = new AbortController();
  const onProgress = ({ done, total }: { done: number; total: number }): void => {
    if (done < total) stop.abort();
  };
  const request = { ...options, ...part, events, count, seed, spread, onProgress, signal: stop.signal };
  try {
    await blameCase(caseFile, () => writeSamples(grid, records, request));
    return false;
  } catch (error) {
    if (error === stop.signal.reason) return true;
    throw error;
  }
}
