import type { Benchmark } from "../harness/benchmark.ts";
import { interleave, median } from "../harness/measure.ts";
import { dataPath } from "../harness/paths.ts";
import { runNadir } from "../harness/run-solver.ts";

const MOST_RUNS = 3;

export const scopfScreening: Benchmark = {
  name: "scopf-screening",
  title: "SCOPF of 500 buses and 377 contingencies",
  packages: ["@nadir/power"],

  async run({ runs }) {
    const file = dataPath("goc/scenario_02/case.raw");
    const commands = [["opf"], ["scopf", "--response", "saturating", "--slack-price", "1000"]];
    const rounds = Math.min(runs, MOST_RUNS);
    const outcomes = interleave(
      commands.map((command) => () => runNadir([...command, file])),
      rounds,
    );
    const seconds = outcomes.map((trials) => median(trials.map((run) => run.seconds.process)));
    const ratio = seconds[1] / seconds[0];
    const rows = outcomes.map(([{ objective, iterations, peakMegabytes }], index) => [
      commands[index].join(" "),
      objective.toFixed(2),
      String(iterations),
      seconds[index].toFixed(2),
      peakMegabytes.toFixed(0),
    ]);
    return {
      sections: [
        `Median seconds of ${rounds} interleaved runs of the whole command.`,
        { header: ["Command", "Objective", "Iterations", "Seconds", "Peak MB"], rows },
        `Security takes **${ratio.toFixed(1)}×** as long as the plain OPF.`,
      ],
      faults: outcomes
        .flat()
        .flatMap(({ status }) => (status === "optimal" ? [] : `A run ended "${status}"`)),
      data: { ratio, outcomes },
    };
  },
};
