import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { parseTable } from "@nadir/files/table";
import { type Benchmark, Skipped } from "../harness/benchmark.ts";
import { interleave, median } from "../harness/measure.ts";
import { dataPath, packagePath } from "../harness/paths.ts";
import { type Run, runSolver } from "../harness/run-solver.ts";

const MOST_RUNS = 3;
const SIMULATED_SECONDS = 30;
const LARGEST_ERROR = 0.02;
const LARGEST_STEP_EFFECT = 0.001;
const TEXAS_TRIP = "7099:1";
/** In seconds. No exciter of the Texas grid needs a shorter step, so all states share this one. */
const SHARED_STEP = 0.01;

interface Simulated extends Run {
  readonly runs: readonly { readonly minFrequency: readonly number[] }[];
}

/** The process is bound to its cores, so that the compiler and the collector get no others. */
function simulateOn(cores: number, args: readonly string[]): { seconds: number; lowest: number[] } {
  const command = [process.execPath, packagePath("../apps/cli/bin/nadir.js"), "simulate", ...args];
  const { runs, seconds } = runSolver<Simulated>("taskset", [
    "--cpu-list",
    `0-${cores - 1}`,
    ...command,
    "--workers",
    String(cores),
    "--json",
  ]);
  return { seconds: seconds.process, lowest: runs.map(({ minFrequency }) => Math.min(...minFrequency)) };
}

function simulateAll(cores: number, ...flags: string[]) {
  const dispatches = dataPath("hawaii37/simulations.csv");
  return simulateOn(cores, [dataPath("hawaii37/hawaii37.raw"), "--dispatch", dispatches, ...flags]);
}

function simulateTexas(...flags: string[]) {
  return simulateOn(1, [dataPath("pairs/activsg2000.raw"), "--trip-unit", TEXAS_TRIP, ...flags]);
}

function compare(ours: readonly number[], theirs: readonly number[]) {
  const errors = ours.map((frequency, run) => frequency - theirs[run]);
  const mean = (values: readonly number[]): number =>
    values.reduce((sum, value) => sum + value) / values.length;
  return {
    mean: mean(errors),
    rms: Math.sqrt(mean(errors.map((error) => error ** 2))),
    largest: Math.max(...errors.map(Math.abs)),
  };
}

export const simulation: Benchmark = {
  name: "simulation",
  title: "Simulation of the Hawaii grid",
  packages: ["@nadir/dynamics"],

  async run({ runs }) {
    if (spawnSync("taskset", ["--version"]).error)
      throw new Skipped("it needs taskset. Run: apt-get install util-linux");
    if (availableParallelism() < 2) throw new Skipped("it needs two cores");
    const { columns, rows } = parseTable(readFileSync(dataPath("hawaii37/simulations.csv")));
    const powerWorld = rows.map((row) => Math.min(...row.filter((_, at) => columns[at].startsWith("fmin_"))));
    const rounds = Math.min(runs, MOST_RUNS);
    const trials = interleave(
      [1, 2].map((cores) => () => simulateAll(cores)),
      rounds,
    );
    const [one, two] = trials.map((outcomes) => median(outcomes.map(({ seconds }) => seconds)));
    const { lowest } = trials[0][0];
    const stepEffect = compare(simulateAll(2, "--step", "0.02").lowest, lowest).largest;
    const errors = [
      { loadModel: "impedance (the default)", ...compare(lowest, powerWorld) },
      ...["current", "power"].map((loadModel) => ({
        loadModel,
        ...compare(simulateAll(2, "--load-model", loadModel).lowest, powerWorld),
      })),
    ];
    const texas = Array.from({ length: rounds }, () => simulateTexas());
    const texasSeconds = median(texas.map(({ seconds }) => seconds));
    const shared = simulateTexas("--step", String(SHARED_STEP));
    const texasStepEffect = compare(shared.lowest, texas[0].lowest).largest;
    return {
      sections: [
        `\`nadir simulate\` on PowerWorld's ${lowest.length} dispatches, ${SIMULATED_SECONDS} s each. The whole process is timed and bound to its cores; medians of ${rounds}.`,
        `One core takes ${one.toFixed(1)} s, which is **${((lowest.length * SIMULATED_SECONDS) / one).toFixed(0)}×** faster than real time. Two cores are **${(one / two).toFixed(2)}×** as fast as one.`,
        "The lowest frequency less PowerWorld's, in Hz:",
        {
          header: ["Load model", "Mean", "RMS", "Largest"],
          rows: errors.map(({ loadModel, mean, rms, largest }) => [
            loadModel,
            ...[mean, rms, largest].map((error) => error.toFixed(4)),
          ]),
        },
        `Halving the step moves a lowest frequency by at most ${stepEffect.toExponential(1)} Hz.`,
        `The 2,000-bus Texas grid, with all its models, takes ${texasSeconds.toFixed(1)} s on one core for ${SIMULATED_SECONDS} s after the loss of unit ${TEXAS_TRIP}: **${(SIMULATED_SECONDS / texasSeconds).toFixed(1)}×** faster than real time. With one step of ${SHARED_STEP} s for all states it takes ${shared.seconds.toFixed(1)} s, and its lowest frequency moves by ${texasStepEffect.toExponential(1)} Hz.`,
      ],
      faults: [
        ...(errors[0].rms <= LARGEST_ERROR ? [] : [`The RMS error is over ${LARGEST_ERROR} Hz`]),
        ...(Math.max(stepEffect, texasStepEffect) < LARGEST_STEP_EFFECT
          ? []
          : [`The step moves a result by over ${LARGEST_STEP_EFFECT} Hz`]),
      ],
      data: { trials, errors, stepEffect, texas, shared },
    };
  },
};
