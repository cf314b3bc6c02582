import { type Benchmark, type Report, selectCases } from "../../harness/benchmark.ts";
import { measureAgainstRelease, type ReleaseCase } from "./against-release.ts";
import { type BestEffortCase, measureBestEffort } from "./best-effort.ts";

const pglib = (name: string) => ({ name, file: `pglib/pglib_opf_${name}.m` });

const CASES: readonly (BestEffortCase | ReleaseCase)[] = [
  { ...pglib("case57_ieee"), mostRuns: 3 },
  { ...pglib("case118_ieee"), mostRuns: 3 },
  { ...pglib("case300_ieee"), mostRuns: 1 },
  { ...pglib("case1354_pegase"), mostRuns: 1 },
  { ...pglib("case2000_goc"), mostRuns: 1, comparesThreads: true },
  { ...pglib("case118_ieee"), name: "case118_ieee, release", aim: 5 },
  { name: "scenario_02, release", file: "goc/scenario_02/case.raw", aim: 3 },
];

export const nMinusOne: Benchmark = {
  name: "n-1",
  title: "Security against every single outage",
  packages: ["@nadir/power"],

  async run({ runs, cases, scratchFolder }) {
    const chosen = selectCases(CASES, cases);
    const [whole, races] = [chosen.filter((one) => "mostRuns" in one), chosen.filter((one) => "aim" in one)];
    const reports: Report[] = [];
    // The release comes first, so that its absence skips the benchmark before the long runs.
    if (races.length > 0) reports.push(await measureAgainstRelease(races, scratchFolder));
    if (whole.length > 0) reports.unshift(await measureBestEffort(whole, runs, scratchFolder));
    return {
      sections: reports.flatMap(({ sections }) => sections),
      faults: reports.flatMap(({ faults }) => faults ?? []),
      data: reports.map(({ data }) => data),
    };
  },
};
