import { basename } from "node:path";
import { type Benchmark, selectCases } from "../harness/benchmark.ts";
import { workSeconds } from "../harness/measure.ts";
import { dataPath } from "../harness/paths.ts";
import { readDataRows } from "../harness/read-data-rows.ts";
import { type Run, runNadir } from "../harness/run-solver.ts";

interface Check {
  /** Such as "case14_ieee dc". */
  readonly name: string;
  readonly group: string;
  readonly file: string;
  readonly form: string;
  readonly expected: string;
  isRight(run: Run): boolean;
}

/** The rectangular form and the relaxation are checked up to this size. */
const MAX_BUSES = 3000;
const GAP_POINTS = 0.02;
const RELATIVE_ERROR = 1e-5;

const reaches =
  (isClose: (objective: number) => boolean) =>
  ({ status, objective }: Run): boolean =>
    status === "optimal" && isClose(objective);
const roundsTo = (published: string) => reaches((cost) => Number(cost.toPrecision(5)) === Number(published));

function pglibChecks([stem, buses, dc, ac, gap]: readonly string[]): Check[] {
  const check = (form: string, group: string, expected: string, isRight: Check["isRight"]): Check => {
    const name = `${stem.replace("pglib_opf_", "")} ${form}`;
    return { name, group, file: `pglib/${stem}.m`, form, expected, isRight };
  };
  const isDcRight = dc === "inf." ? ({ status }: Run) => status === "infeasible" : roundsTo(dc);
  const dcCheck = check("dc", "PGLib's DC objective to five digits, or infeasible", dc, isDcRight);
  if (Number(buses) > MAX_BUSES) return [dcCheck];
  return [
    dcCheck,
    check("acr", "PGLib's AC objective to five digits", ac, roundsTo(ac)),
    check(
      "soc",
      `PGLib's SOC gap to ${GAP_POINTS} points`,
      `${gap}% below ${ac}`,
      reaches((cost) => Math.abs(100 * (1 - cost / Number(ac)) - Number(gap)) <= GAP_POINTS),
    ),
  ];
}

function matpowerChecks([file, , , , , expected]: readonly string[]): Check[] {
  if (!expected) return [];
  const group = `MATPOWER's objective to ${RELATIVE_ERROR.toExponential()}`;
  const isRight = reaches((cost) => Math.abs(cost / Number(expected) - 1) <= RELATIVE_ERROR);
  return [
    { name: `${basename(file, ".m")} acp`, group, file: `grid/${file}`, form: "acp", expected, isRight },
  ];
}

export const opfForms: Benchmark = {
  name: "opf-forms",
  title: "Forms of optimal power flow against published results",
  packages: ["@nadir/power"],

  async run({ cases }) {
    const all = [
      ...readDataRows("pglib/baseline.csv").flatMap(pglibChecks),
      ...readDataRows("grid/matpower-results.csv").flatMap(matpowerChecks),
    ];
    const answers = selectCases(all, cases).map(({ isRight, ...check }) => {
      const run = runNadir(["opf", dataPath(check.file), "--form", check.form]);
      const matches = isRight(run);
      console.error(
        `${check.name}: ${run.status} after ${run.iterations} iterations${matches ? "" : ", wrong"}`,
      );
      return { ...check, run, matches };
    });
    const rows = [...new Set(answers.map(({ group }) => group))].map((group) => {
      const members = answers.filter((answer) => answer.group === group);
      return [
        members[0].form,
        group,
        `${members.filter(({ matches }) => matches).length} of ${members.length}`,
        String(Math.max(...members.map(({ run }) => run.iterations))),
        Math.max(...members.map(({ run }) => workSeconds(run))).toFixed(1),
      ];
    });
    return {
      sections: [
        `\`nadir opf --form\` runs once on each case. The \`acr\` and \`soc\` forms are checked up to ${MAX_BUSES.toLocaleString("en-US")} buses.\nThe seconds are those to build and solve the slowest case.`,
        { header: ["form", "held to", "cases matched", "most iterations", "most seconds"], rows },
      ],
      faults: answers
        .filter(({ matches }) => !matches)
        .map(
          ({ name, run, expected }) =>
            `${name} ended "${run.status}" at ${run.objective}, not at ${expected}`,
        ),
      data: answers,
    };
  },
};
