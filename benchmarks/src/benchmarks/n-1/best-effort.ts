import type { Outcome } from "@nadir/stability";
import type { Report } from "../../harness/benchmark.ts";
import { interleave, processSeconds } from "../../harness/measure.ts";
import { dataPath } from "../../harness/paths.ts";
import { readNadir, runNadir } from "../../harness/run-solver.ts";
import { checkOnAllCores } from "./check-on-all-cores.ts";

export interface BestEffortCase {
  readonly name: string;
  readonly file: string;
  readonly mostRuns: number;
  /** Whether it is also solved on one thread. */
  readonly comparesThreads?: boolean;
}

const OPF_RUNS = 3;
const LISTED_DIFFERENCES = 3;

/** Every outage of each case, beside its plain OPF, with the lists checked by power flows. */
export async function measureBestEffort(
  cases: readonly BestEffortCase[],
  runs: number,
  scratchFolder: string,
): Promise<Report> {
  const measured = [];
  for (const one of cases) measured.push(await measureCase(one, runs, scratchFolder));
  const rows = measured.map(
    ({ name, status, coverage, broken, shedding, check, seconds, opfSeconds, peakMegabytes }) => [
      name,
      status,
      ...[
        coverage.covered,
        coverage.skipped,
        broken,
        shedding,
        check.blackouts,
        check.differences.length,
      ].map(String),
      seconds.toFixed(1),
      opfSeconds.toFixed(2),
      `${(seconds / opfSeconds).toFixed(0)}×`,
      peakMegabytes.toFixed(0),
    ],
  );
  const header = [
    "Case",
    "Status",
    "Covered",
    "Skipped",
    "Limits broken",
    "Outages that shed",
    "Blackouts",
    "Differences",
    "Seconds",
    "OPF",
    "Ratio",
    "Peak MB",
  ];
  return {
    sections: [
      "`scopf --contingencies n-1 --best-effort --threads 2` beside `opf`, as whole processes. The aim is at most 300× and 4,000 MB. " +
        "Differences are between the listed violations and a separate power flow of every outage but the blackouts, which lose all load.",
      { header, rows },
      ...measured.flatMap(({ name, seconds, oneThread }) =>
        oneThread
          ? `On one thread ${name} takes ${oneThread.toFixed(1)} s, so two are **${(oneThread / seconds).toFixed(2)}×** as fast. The aim is 1.6×.`
          : [],
      ),
    ],
    faults: measured.flatMap(({ name, faults }) => faults.map((fault) => `${name}: ${fault}`)),
    data: measured,
  };
}

async function measureCase(
  { name, file, mostRuns, comparesThreads }: BestEffortCase,
  runs: number,
  scratchFolder: string,
) {
  const path = dataPath(file);
  const solve = (threads: number) =>
    readNadir<Outcome>([
      "scopf",
      path,
      "--contingencies",
      "n-1",
      "--best-effort",
      "--threads",
      String(threads),
    ]);
  const [plain] = interleave([() => runNadir(["opf", path])], Math.min(runs, OPF_RUNS));
  const [secure] = interleave([() => solve(2)], Math.min(runs, mostRuns));
  const single = comparesThreads ? solve(1) : undefined;
  const [answer] = secure;
  const { status, objective, iterations, coverage, violations, shed } = answer;
  const check = await checkOnAllCores(path, answer, scratchFolder);
  const faults = [
    ...[...plain, ...secure].map((run) => run.status !== "optimal" && `a run ended "${run.status}"`),
    coverage.covered !== check.outages && `${coverage.covered} of ${check.outages} outages are covered`,
    single !== undefined &&
      single.objective !== objective &&
      `one thread gives ${single.objective}, and two give ${objective}`,
    ...check.differences.slice(0, LISTED_DIFFERENCES),
  ].filter((fault) => fault !== false);
  return {
    ...{ name, status, objective, iterations, coverage, check, faults },
    broken: violations.length,
    shedding: new Set(shed.map(({ contingency }) => contingency).filter(Boolean)).size,
    seconds: processSeconds(secure),
    phases: answer.seconds,
    opfSeconds: processSeconds(plain),
    oneThread: single?.seconds.process,
    peakMegabytes: Math.max(...secure.map((run) => run.peakMegabytes)),
  };
}
