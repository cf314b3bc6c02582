import { existsSync, statSync } from "node:fs";
import { readCase } from "@nadir/power/node";
import { cachedNetwork, networkSize } from "@nadir/scopf-study/internal";
import { readSimulations } from "@nadir/stability/node";
import { type Benchmark, type Report, type RunOptions, selectCases } from "../../harness/benchmark.ts";
import { median, objectiveFault, workSeconds } from "../../harness/measure.ts";
import { dataPath, packagePath } from "../../harness/paths.ts";
import { type NadirRun, type Run, runNadir } from "../../harness/run-solver.ts";

/** In Hz. High enough to bind with every network. */
export const FLOOR = 59.5;
const BINDING_GAP = 1e-4;
const PUBLISHED_SIZES = new Set(["7k", "25k", "578k"]);

export const hawaiiCase = (): string => dataPath("hawaii37/hawaii37.raw");

export const networkFolder = (): string => process.env.NADIR_NETWORKS ?? packagePath(".cache/networks");

export async function readHawaii() {
  const { grid } = await readCase(hawaiiCase());
  return { grid, data: await readSimulations(dataPath("hawaii37/simulations.csv"), grid) };
}

/** The reference data's network of this size, or else the study's, which is made on first use. */
export async function networkFile(size: string): Promise<string> {
  if (PUBLISHED_SIZES.has(size)) return dataPath(`hawaii37/surrogates/tanh-${size}.onnx`);
  const { data } = await readHawaii();
  return (await cachedNetwork(data, { size: networkSize(size), cacheFolder: networkFolder() })).file;
}

export function fileMegabytes(network: string): number {
  const parts = [network, `${network}.data`].filter((part) => existsSync(part));
  return parts.reduce((total, part) => total + statSync(part).size, 0) / 1e6;
}

export function runScopf(...flags: string[]): NadirRun {
  return runNadir(["scopf", hawaiiCase(), "--post-outage-limits", "off", ...flags]);
}

export function runSurrogate(network: string, formulation: string, ...flags: string[]): NadirRun {
  return runScopf(
    "--surrogate",
    network,
    "--min-frequency",
    `${FLOOR}`,
    "--formulation",
    formulation,
    ...flags,
  );
}

/** Every run must be optimal at the first one's objective, and the floor must bind in the first. */
export function findFaults(runs: readonly NadirRun[], others: readonly Run[] = []): string[] {
  const [{ objective, lowestFrequency = Number.NaN }] = runs;
  const faults = [...runs, ...others].flatMap((run) => objectiveFault(run, objective) ?? []);
  if (Math.abs(lowestFrequency - FLOOR) < BINDING_GAP) return faults;
  return [...faults, `The floor of ${FLOOR} Hz does not bind: the lowest frequency is ${lowestFrequency}`];
}

/** How many times as long the first runs take to build and solve as the second. */
export function workRatio(runs: readonly Run[], baseline: readonly Run[]): number {
  return median(runs.map(workSeconds)) / median(baseline.map(workSeconds));
}

export function peakMegabytes(runs: readonly NadirRun[]): number {
  return Math.max(...runs.map((run) => run.peakMegabytes));
}

export type SizeRun = (options: RunOptions & { readonly scratchFolder: string }) => Promise<Report>;

/** A benchmark with a case for each size of network. */
export function benchmarkBySize({
  title,
  bySize,
  ...identity
}: Omit<Benchmark, "run"> & { readonly bySize: Record<string, SizeRun> }): Benchmark {
  return {
    ...identity,
    title: `${title}, at ${FLOOR} Hz`,
    async run(options) {
      const sizes = Object.keys(bySize).map((size) => ({ name: size }));
      const reports: [string, Report][] = [];
      for (const { name: size } of selectCases(sizes, options.cases)) {
        reports.push([size, await bySize[size](options)]);
      }
      return {
        sections: reports.flatMap(([size, { sections }]) => [
          `**${size.replace(/^\w+/, "$& parameters")}**`,
          ...sections,
        ]),
        faults: reports.flatMap(([size, { faults = [] }]) => faults.map((fault) => `${size}: ${fault}`)),
        data: Object.fromEntries(reports.map(([size, { data }]) => [size, data])),
      };
    },
  };
}
