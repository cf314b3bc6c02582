import { type Benchmark, selectCases, type Table } from "../harness/benchmark.ts";
import { isSolvedByIpopt, listProblems } from "../nl-suite/list-problems.ts";
import { OBJECTIVE_TOLERANCE, scoreSuite } from "../nl-suite/score-suite.ts";
import { type Attempt, solveSuite, TIME_LIMIT } from "../nl-suite/solve-suite.ts";
import { KKT_TOLERANCE, kktChecker } from "../peers/check-kkt.ts";

function countStatuses(attempts: readonly Attempt[]): Table {
  const statuses = [...new Set(attempts.map(({ status }) => status))];
  const counts = statuses.map((kind) => String(attempts.filter(({ status }) => status === kind).length));
  return { header: statuses, rows: [counts] };
}

export const nlSuite: Benchmark = {
  name: "nl-suite",
  title: "Hock-Schittkowski, CUTE and GAMS-derived problems",
  packages: ["@nadir/ipm", "@nadir/model", "@nadir/ad"],

  async run({ cases }) {
    const problems = selectCases(listProblems(), cases);
    kktChecker();
    const attempts = await solveSuite(problems);
    const { optimal, unsolved, broken, refuted, shared, worse, better, iterationRatio } =
      scoreSuite(attempts);
    const worseTable = {
      header: ["worse objective", "Nadir", "Ipopt"],
      rows: worse.map(({ name, nadir, ipopt }) => [
        name,
        nadir.objective.toPrecision(7),
        ipopt.objective.toPrecision(7),
      ]),
    };
    const unsolvedTable = {
      header: ["not optimal", "Nadir", "iterations", "Ipopt", "iterations"],
      rows: unsolved.map(({ name, status, solved, ipopt }) =>
        [name, status, solved?.iterations ?? "", ipopt.status, ipopt.iterations].map(String),
      ),
    };
    return {
      sections: [
        `Of ${problems.length} problems, with default options and ${TIME_LIMIT} s each, **${optimal.length}** end optimal. ` +
          `Ipopt's recorded run solves ${problems.filter(isSolvedByIpopt).length}. Crashes and hangs: ${broken.length}.`,
        countStatuses(attempts),
        `Of the ${shared.length} that both solve, ${worse.length} (${((100 * worse.length) / shared.length).toFixed(1)}%) end at a ` +
          `worse objective and ${better.length} at a better one, by more than ${OBJECTIVE_TOLERANCE.toExponential()} relative. ` +
          `The median ratio of iterations to Ipopt's is **${iterationRatio.toFixed(2)}**.`,
        `The AMPL Solver Library confirms the KKT conditions of ${optimal.length - refuted.length} of the optimal answers to ${KKT_TOLERANCE.toExponential()}.`,
        ...[worseTable, unsolvedTable].filter(({ rows }) => rows.length > 0),
      ],
      faults: [
        ...broken.map(({ name, status, message }) => `${name} ${status}: ${message}`),
        ...refuted.map(({ name, solved }) => `${name} is called optimal, with ${solved?.kktFault}`),
      ],
      data: attempts,
    };
  },
};
