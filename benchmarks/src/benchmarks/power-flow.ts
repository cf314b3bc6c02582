import { readFileSync } from "node:fs";
import { parseMatpower } from "@nadir/power";
import type { Benchmark } from "../harness/benchmark.ts";
import { interleave, median, workSeconds } from "../harness/measure.ts";
import { dataPath } from "../harness/paths.ts";
import { runNadir } from "../harness/run-solver.ts";

const LARGEST_CASE = "case9241pegase";
const READ_CASES = ["case300", "case1354pegase", "case3375wp", LARGEST_CASE];
const MAX_COLD_RUNS = 3;

const casePath = (name: string): string => dataPath(`grid/matpower/${name}.m`);

function timeReading(runs: number) {
  const contents = READ_CASES.map((name) => readFileSync(casePath(name)));
  const readers = contents.map((content) => () => {
    const began = performance.now();
    parseMatpower(content);
    return performance.now() - began;
  });
  // The first round only warms up.
  return interleave(readers, runs + 1).map((times, index) => ({
    name: READ_CASES[index],
    megabytes: contents[index].length / 1e6,
    milliseconds: median(times.slice(1)),
  }));
}

export const powerFlow: Benchmark = {
  name: "power-flow",
  title: "Power flow, and reading a case",
  packages: ["@nadir/power"],

  async run({ runs }) {
    const commands = ["pf", "opf"].map((command) => () => runNadir([command, casePath(LARGEST_CASE)]));
    const [flows, optima] = interleave(commands, Math.min(runs, MAX_COLD_RUNS));
    const flowSeconds = median(flows.map(({ seconds }) => seconds.solve));
    const optimumSeconds = median(optima.map(workSeconds));
    const reading = timeReading(runs);
    return {
      sections: [
        `After ${LARGEST_CASE} is read in a new process, its power flow takes ${flowSeconds.toFixed(3)} s and its OPF ${optimumSeconds.toFixed(2)} s: **${(optimumSeconds / flowSeconds).toFixed(1)}×** as long (medians of ${flows.length}).`,
        `Reading in a warm process, as medians of ${runs}:`,
        {
          header: ["case", "MB", "ms", "ms per MB"],
          rows: reading.map(({ name, megabytes, milliseconds }) => [
            name,
            megabytes.toFixed(2),
            milliseconds.toFixed(1),
            (milliseconds / megabytes).toFixed(0),
          ]),
        },
      ],
      faults: [...flows, ...optima]
        .filter(({ status }) => !["converged", "optimal"].includes(status))
        .map(({ status }) => `A run ended "${status}"`),
      data: { flows, optima, reading },
    };
  },
};
