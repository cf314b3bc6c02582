import { join } from "node:path";
import { type Benchmark, selectCases } from "../harness/benchmark.ts";
import { fastestTrial, geometricMean, interleave, processSeconds } from "../harness/measure.ts";
import { dataPath } from "../harness/paths.ts";
import { readDataRows } from "../harness/read-data-rows.ts";
import { type NadirRun, type Run, runNadir } from "../harness/run-solver.ts";
import { buildIpoptDriver } from "../peers/build-ipopt-driver.ts";
import { describePeer, PEER_CANDIDATES } from "../peers/peer-settings.ts";
import { type PeerRun, type PeerSettings, solveWithIpopt } from "../peers/solve-with-ipopt.ts";

const PREFIX = "pglib_opf_";
const LARGE_BUSES = 1000;
/** The peer's settings are tried on this one. */
const TRIAL_CASE = "case1354_pegase";
const MAX_COLD_RUNS = 3;

const casePath = (name: string): string => dataPath(`pglib/${PREFIX}${name}.m`);

function readBaseline(): { name: string; buses: number; published: number }[] {
  return readDataRows("pglib/baseline.csv").map(([name, buses, , published]) => {
    return { name: name.slice(PREFIX.length), buses: Number(buses), published: Number(published) };
  });
}

function writeModel(name: string, scratchFolder: string): string {
  const nl = join(scratchFolder, "opf.nl");
  runNadir(["opf", casePath(name), "--write-nl", nl, "--max-iter", "0"]);
  return nl;
}

function race(name: string, nl: string, settings: PeerSettings, runs: number) {
  const contenders = [
    () => runNadir(["opf", casePath(name)]),
    () => runNadir(["solve", nl, "--tol", "1e-6"]),
    () => ({ ...solveWithIpopt(nl, settings), x: [], rows: [] }),
  ];
  const [opf, solve, peer] = interleave<NadirRun | PeerRun>(contenders, runs);
  const over = (nadir: readonly Run[]): number => processSeconds(peer) / processSeconds(nadir);
  const speedup = { opf: over(opf), solve: over(solve) };
  console.error(
    `${name}: ${speedup.opf.toFixed(1)}× through opf, ${speedup.solve.toFixed(1)}× through solve`,
  );
  return { name, opf, solve, peer: peer as PeerRun[], speedup };
}

function describeRaces(races: readonly ReturnType<typeof race>[]) {
  const timing = (runs: readonly Run[]): string =>
    `${processSeconds(runs).toFixed(2)} (${runs[0].iterations})`;
  const summary = (command: "opf" | "solve"): string => {
    const speedups = races.map(({ speedup }) => speedup[command]);
    return `Through \`nadir ${command}\` the geometric mean is **${geometricMean(speedups).toFixed(2)}×** and the least ${Math.min(...speedups).toFixed(2)}×.`;
  };
  return [
    `Seconds for the whole process, starting and reading included, with iterations in brackets: the median of ${races[0].opf.length} runs of each.`,
    {
      header: ["case", "Ipopt", "nadir opf", "speed-up", "peak MB", "nadir solve", "speed-up", "peak MB"],
      rows: races.map(({ name, peer, speedup, ...nadir }) => [
        name,
        timing(peer) + (peer[0].status === "optimal" ? "" : `, ${peer[0].status}`),
        ...(["opf", "solve"] as const).flatMap((command) => [
          timing(nadir[command]),
          `${speedup[command].toFixed(1)}×`,
          Math.max(...nadir[command].map(({ peakMegabytes }) => peakMegabytes)).toFixed(0),
        ]),
      ]),
    },
    `${summary("opf")} ${summary("solve")}`,
  ];
}

export const pglib: Benchmark = {
  name: "pglib",
  title: "AC optimal power flow on PGLib-OPF",
  packages: ["@nadir/ipm", "@nadir/model", "@nadir/ad", "@nadir/power"],

  async run({ runs, cases, scratchFolder }) {
    const selected = selectCases(readBaseline(), cases);
    const large = selected.filter(({ buses }) => buses >= LARGE_BUSES);
    const races: ReturnType<typeof race>[] = [];
    const timings = [];
    if (large.length > 0) {
      buildIpoptDriver();
      const trial = writeModel(TRIAL_CASE, scratchFolder);
      const { settings } = fastestTrial(PEER_CANDIDATES, (candidate) => solveWithIpopt(trial, candidate));
      for (const { name } of large)
        races.push(race(name, writeModel(name, scratchFolder), settings, Math.min(runs, MAX_COLD_RUNS)));
      timings.push(...describeRaces(races), describePeer(races[0].peer[0], settings));
    }

    const answers = selected.map(({ name, published }) => {
      const raced = races.find((candidate) => candidate.name === name);
      const all = raced ? [...raced.opf, ...raced.solve] : [runNadir(["opf", casePath(name)])];
      const wrong = all.find(
        ({ status, objective }) => status !== "optimal" || Number(objective.toPrecision(5)) !== published,
      );
      return { name, published, run: wrong ?? all[0], isRight: !wrong };
    });
    const misses = answers.filter(({ isRight }) => !isRight);
    return {
      sections: [
        `**${answers.length - misses.length}** of ${answers.length} cases reach the published objective to its five digits.`,
        ...timings,
      ],
      faults: misses.map(
        ({ name, published, run }) =>
          `${name} ended "${run.status}" at ${run.objective}, not at ${published}`,
      ),
      data: { answers, races },
    };
  },
};
