import { printable } from "@nadir/files";
import { mergeSamples, type SampleCounts, writeSamples } from "@nadir/scopf-study/node";
import { blameCase } from "../blame-case.ts";
import { checkOutputFile } from "../check-output-file.ts";
import { EXIT_STATUS, type ExitStatus } from "../exit-status.ts";
import { count, duration, firstLines } from "../print/format.ts";
import { print, warn } from "../print/streams.ts";
import { readDisturbedCase } from "../simulation/read-disturbed-case.ts";
import { RunWarnings } from "../simulation/run-warnings.ts";
import { withRunProgress } from "../simulation/with-run-progress.ts";
import type { SampleFlags } from "./sample.ts";

interface SampleReport extends SampleCounts {
  readonly file: string;
  readonly seconds: number;
  readonly warnings: readonly string[];
}

export async function runSample(givenCase: string | undefined, flags: SampleFlags): Promise<ExitStatus> {
  const started = performance.now();
  const { out: file, merge } = flags;
  const counts = merge
    ? { ...(await mergeSamples(merge.filter(isTable), { file })), warnings: [] }
    : await sample(givenCase, flags);
  const report = { file, ...counts, seconds: (performance.now() - started) / 1000 };
  print(flags.json ? JSON.stringify(report, undefined, 2) : describe(report));
  return report.completed === 0 && report.failed > 0 ? EXIT_STATUS.unsolved : EXIT_STATUS.done;
}

/** A pattern such as part* also matches what lies beside the tables. */
function isTable(file: string): boolean {
  return !/\.(?:journal|lock)$/.test(file);
}

async function sample(givenCase: string | undefined, flags: SampleFlags) {
  const { file, grid, records, options, events, warnings } = await readDisturbedCase(givenCase, flags);
  const { out, count, seed, spread, shard } = flags;
  await checkOutputFile(out, file);
  warn(warnings);
  const tally = new RunWarnings();
  const onWarning = (warning: string, sample: number) => tally.add(warning, sample);
  const request = { ...options, events, file: out, count, seed, spread, shard, onWarning };
  const counts = await blameCase(file, () =>
    withRunProgress((onProgress) => writeSamples(grid, records, { ...request, onProgress })),
  );
  const runWarnings = tally.summarize("sample");
  warn(runWarnings);
  return { ...counts, warnings: [...warnings, ...runWarnings] };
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
    `Added ${count(total - resumed, "sample")} in ${duration(seconds)}${earlier}.`,
  ];
  if (failed === 0) return lines.join("\n");
  const reasons = failures.map(({ sample, status, message }) =>
    printable(`  Sample ${sample}, ${status}: ${message}`),
  );
  return [...lines, `${count(failed, "run")} failed and gave no row:`, ...firstLines(reasons, 5)].join("\n");
}
