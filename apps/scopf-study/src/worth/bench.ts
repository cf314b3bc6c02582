import { availableParallelism } from "node:os";
import { join } from "node:path";
import { readDyr } from "@nadir/dynamics/node";
import { allottedCpus } from "@nadir/kernels";
import type { Grid, ScopfOptions } from "@nadir/power";
import { readCase } from "@nadir/power/node";
import type { Runner } from "@nadir/stability";
import { pooledRunner } from "@nadir/stability/node";
import { keyOf } from "../networks/records.ts";

/** A case that is ready to simulate. Close it to end its threads. */
export interface Bench extends Runner {
  readonly grid: Grid;
  /** Those of the study's runs. */
  readonly scopf: ScopfOptions;
  /** Where the result for this subject is stored. Another case or other dynamic models give another file. */
  recordFile(subject: unknown): string;
}

export interface BenchOptions {
  readonly caseFile: string;
  readonly outFolder: string;
  /** The most for each run, each training and the simulations. Default: the cores that the process may use. */
  readonly threads?: number | undefined;
}

export async function openBench(
  dyrFile: string,
  { caseFile, outFolder, threads = allottedCpus(process.env, availableParallelism()) }: BenchOptions,
): Promise<Bench> {
  const { grid, contingencies } = await readCase(caseFile);
  const records = await readDyr(dyrFile);
  const key = keyOf([grid, contingencies, records.map(({ file, line, ...record }) => record)]);
  return {
    ...pooledRunner(grid, records, { workers: threads }),
    grid,
    scopf: { contingencies, postOutageLimits: false },
    recordFile: (subject) => join(outFolder, "worth", `${keyOf([key, subject])}.json`),
  };
}
