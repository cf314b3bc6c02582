import { printable } from "@nadir/files";
import { mergeSamples, type SampleCounts, writeSamples } from "@nadir/stability/node";
import { EXIT_STATUS, type ExitStatus } from "../../exit-status.ts";
import { blameCase } from "../../grid/blame-case.ts";
import { count, duration, firstLines } from "../../print/format.ts";
import { print, warn } from "../../print/streams.ts";
import { readDisturbedCase } from "../../simulation/read-disturbed-case.ts";
import { RunWarnings } from "../../simulation/run-warnings.ts";
import { withRunProgress } from "../../simulation/with-run-progress.ts";
import type { SampleFlags } from "./flags.ts";

interface SampleReport extends SampleCounts {
  readonly file: string;
  readonly seconds: { readonly read: number; readonly simulate: number };
  readonly warnings: readonly string[];
}

export async function runSample(givenCase: string | undefined, flags: SampleFlags): Promise<ExitStatus> {
  const { out: file, merge } = flags;
  const report = { file, ...(await (merge ? mergeShards(merge, file) : sample(givenCase, flags))) };
  print(flags.json ? JSON.stringify(report, undefined, 2) : describe(report));
  return report.completed === 0 && report.failed > 0 ? EXIT_STATUS.unsolved : EXIT_STATUS.done;
}

async function mergeShards(shards: readonly string[], file: string) {
  const started = performance.now();
  const counts = await mergeSamples(shards.filter(isTable), { file });
  return { ...counts, seconds: { read: (performance.now() - started) / 1000, simulate: 0 }, warnings: [] };
}

/** A pattern such as part* also matches what lies beside the tables. */
function isTable(file: string): boolean {
  return !/\.(?:journal|lock)$/.test(file);
}

async function sample(givenCase: string | undefined, flags: SampleFlags) {
  const started = performance.now();
  const { file, grid, records, options, events, warnings } = await readDisturbedCase(givenCase, flags);
  const { out, count, seed, spread, shard } = flags;
  warn(warnings);
  const read = performance.now();
  const tally = new RunWarnings();
  const onWarning = (warning: string, sample: number) => tally.add(warning, sample);
  const request = { ...options, events, file: out, count, seed, spread, shard, onWarning };
  const counts = await blameCase(file, () =>
    withRunProgress((onProgress) => writeSamples(grid, records, { ...request, onProgress })),
  );
  const runWarnings = tally.summarize("sample");
  warn(runWarnings);
  const seconds = { read: (read - started) / 1000, simulate: (performance.now() - read) / 1000 };
  return { ...counts, seconds, warnings: [...warnings, ...runWarnings] };
}

function describe({
  file,
  count: total,
  completed,
  failed,
  resumed,
  failures,
  seconds,
}: SampleReport): string {
  const earlier = resumed > 0 ? `, and found ${resumed} there already` : "";
  const lines = [
    `${printable(file)} holds ${count(completed, "row")}.`,
    `Added ${count(total - resumed, "sample")} in ${duration(seconds.read + seconds.simulate)}${earlier}.`,
  ];
  if (failed === 0) return lines.join("\n");
  const reasons = failures.map(({ sample, status, message }) =>
    printable(`  Sample ${sample}, ${status}: ${message}`),
  );
  return [...lines, `${count(failed, "run")} failed and gave no row:`, ...firstLines(reasons, 5)].join("\n");
}
