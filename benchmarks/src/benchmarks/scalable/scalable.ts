import { type Benchmark, selectCases } from "../../harness/benchmark.ts";
import { geometricMean, processSeconds } from "../../harness/measure.ts";
import { buildIpoptDriver } from "../../peers/build-ipopt-driver.ts";
import type { PeerSettings } from "../../peers/solve-with-ipopt.ts";
import { race, type ScalableCase } from "./race.ts";

const MOST_RUNS = 3;

/** One that is `forMemory` runs once, with the settings of the smaller one of its kind, and stays out of the mean. */
const CASES: readonly (ScalableCase & { readonly forMemory?: boolean })[] = [
  { kind: "ocp", size: 33_333, trialSize: 3000 },
  { kind: "pde2", size: 224, trialSize: 80 },
  { kind: "pde3", size: 27, trialSize: 16 },
  { kind: "fit", size: 33_333, trialSize: 3000 },
  { kind: "lsq", size: 10_000, trialSize: 300 },
  { kind: "port", size: 1000, trialSize: 200 },
  { kind: "elec", size: 200, trialSize: 50 },
  { kind: "pde3", size: 37, trialSize: 16, forMemory: true },
];

export const scalable: Benchmark = {
  name: "scalable",
  title: "Control, fitting and dense problems",
  packages: ["@nadir/ipm", "@nadir/model", "@nadir/ad", "@sparse/ldl"],

  async run({ runs, cases, scratchFolder }) {
    buildIpoptDriver();
    const rounds = Math.min(runs, MOST_RUNS);
    const named = CASES.map((problem) => ({ ...problem, name: `${problem.kind} ${problem.size}` }));
    const settingsByKind = new Map<string, PeerSettings>();
    const races = selectCases(named, cases).map((problem) => {
      const outcome = race(
        problem,
        problem.forMemory ? 1 : rounds,
        scratchFolder,
        settingsByKind.get(problem.kind),
      );
      settingsByKind.set(problem.kind, outcome.settings);
      console.error(`${problem.name}: ${outcome.speedup.toFixed(1)}×`);
      return { ...problem, ...outcome };
    });
    const speedups = races.filter(({ forMemory }) => !forMemory).map(({ speedup }) => speedup);
    const summary = `The geometric mean is **${geometricMean(speedups).toFixed(2)}×** and the least ${Math.min(...speedups).toFixed(2)}×.`;
    return {
      sections: [
        `Seconds for the whole process on one .nl file, with iterations in brackets: the median of ${rounds} runs of each.`,
        {
          header: [
            "case",
            "Ipopt",
            "peak MB",
            "nadir solve",
            "peak MB",
            "speed-up",
            "MUMPS ordering",
            "BLAS threads",
          ],
          rows: races.map(({ name, forMemory, peer, nadir, speedup, settings }) => [
            forMemory ? `${name} (one run, not in the mean)` : name,
            ...[peer, nadir].flatMap((all) => [
              `${processSeconds(all).toFixed(2)} (${all[0].iterations})`,
              Math.max(...all.map(({ peakMegabytes }) => peakMegabytes)).toFixed(0),
            ]),
            `${speedup.toFixed(1)}×`,
            settings.options[0].split("=")[1],
            String(settings.threads),
          ]),
        },
        ...(speedups.length > 0 ? [summary] : []),
        `Peer: Ipopt ${races[0].version}, exact Hessians. Its ordering is the fastest on a smaller problem of the kind, and its threads on the problem itself.`,
      ],
      faults: races.flatMap(({ faults }) => faults),
      data: races,
    };
  },
};
