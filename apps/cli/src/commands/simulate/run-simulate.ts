import { basename } from "node:path";
import { InputError } from "@nadir/files";
import { readInputFile, writeFileAtomically } from "@nadir/files/node";
import { parseDispatches } from "@nadir/stability";
import { pooledRunner } from "@nadir/stability/node";
import { EXIT_STATUS, type ExitStatus } from "../../exit-status.ts";
import { blameCase } from "../../grid/blame-case.ts";
import { print, warn } from "../../print/streams.ts";
import { readDisturbedCase } from "../../simulation/read-disturbed-case.ts";
import { RunWarnings } from "../../simulation/run-warnings.ts";
import { withRunProgress } from "../../simulation/with-run-progress.ts";
import { describeRuns } from "./describe-runs.ts";
import type { SimulateFlags } from "./flags.ts";
import { formatTraces } from "./format-traces.ts";
import { reportRuns } from "./report-runs.ts";

/** Traces stay in memory until all runs have ended. */
const MAX_TRACED_RUNS = 20;

export async function runSimulate(givenCase: string | undefined, flags: SimulateFlags): Promise<ExitStatus> {
  const started = performance.now();
  const { file, grid, records, options, events, warnings } = await readDisturbedCase(givenCase, flags);
  const { dispatch, traces } = flags;
  const rows =
    dispatch === undefined
      ? []
      : parseDispatches(await readInputFile(dispatch), grid, {
          file: dispatch,
          onWarning: (warning) => warnings.push(warning),
        });
  if (traces !== undefined && rows.length > MAX_TRACED_RUNS) {
    const reason = `it takes at most ${MAX_TRACED_RUNS} runs, and ${dispatch} has ${rows.length}`;
    throw new InputError({ place: "--traces", reason });
  }
  warn(warnings);
  const read = performance.now();

  const runner = pooledRunner(grid, records, {
    ...options,
    events,
    traces: traces !== undefined,
    untilTurned: flags.duration === undefined,
  });
  const jobs = dispatch === undefined ? [{}] : rows.map((row) => ({ dispatch: row.dispatch }));
  const simulations = await blameCase(file, () =>
    withRunProgress((onProgress) => runner.run(jobs, { onProgress })),
  ).finally(runner.close);
  const tally = new RunWarnings();
  for (const [index, run] of simulations.entries())
    for (const text of run.warnings) tally.add(text, index + 1);
  const runWarnings = tally.summarize(jobs.length > 1 ? "run" : undefined);
  warn(runWarnings);

  const report = {
    ...reportRuns(simulations, { events, rows }),
    seconds: { read: (read - started) / 1000, simulate: (performance.now() - read) / 1000 },
    warnings: [...warnings, ...runWarnings],
  };
  if (traces !== undefined) await writeFileAtomically(traces, formatTraces(simulations));
  print(flags.json ? JSON.stringify(report, undefined, 2) : describeRuns(basename(file), report));
  return report.status === "completed" ? EXIT_STATUS.done : EXIT_STATUS.unsolved;
}
