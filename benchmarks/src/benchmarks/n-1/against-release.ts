import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Contingency } from "@nadir/power";
import { topologyOf } from "@nadir/power/internal";
import { readCase } from "@nadir/power/node";
import type { Outcome } from "@nadir/stability";
import type { Report } from "../../harness/benchmark.ts";
import { findRelease, RELEASE } from "../../harness/find-release.ts";
import { dataPath } from "../../harness/paths.ts";
import { readNadir } from "../../harness/run-solver.ts";
import { listOutages } from "./check-answer.ts";
import { findCutOff } from "./flow-outage.ts";

export interface ReleaseCase {
  readonly name: string;
  readonly file: string;
  /** How many times as fast as the release it is to be. */
  readonly aim: number;
}

const OPTIONS = ["--response", "saturating", "--slack-price", "1000"];
const MOST_EXTRA_COST = 1e-3;

/** Each case once on each side, over one list of outages. */
export async function measureAgainstRelease(
  cases: readonly ReleaseCase[],
  scratchFolder: string,
): Promise<Report> {
  const release = findRelease();
  const measured = [];
  for (const { name, file, aim } of cases) {
    const [path, list] = [dataPath(file), join(scratchFolder, "outages.con")];
    const outages = await sharedOutages(path);
    await writeFile(list, formatCon(outages));
    const solve = (checkout?: string) => {
      const { status, objective, iterations, seconds, islanding } = readNadir<Outcome>(
        ["scopf", path, "--contingencies", list, ...OPTIONS],
        checkout,
      );
      return { status, objective, iterations, seconds: seconds.process, skipped: islanding.length };
    };
    const [ours, theirs] = [solve(), solve(release)];
    measured.push({
      name,
      aim,
      outages: outages.length,
      ours,
      theirs,
      extraCost: ours.objective / theirs.objective - 1,
    });
  }
  const rows = measured.map(({ name, aim, outages, ours, theirs, extraCost }) => [
    name,
    String(outages),
    ...[ours, theirs].flatMap(({ objective, seconds }) => [objective.toFixed(2), seconds.toFixed(1)]),
    `${(100 * extraCost).toFixed(3)}%`,
    `**${(theirs.seconds / ours.seconds).toFixed(1)}×**`,
    `${aim}×`,
  ]);
  const header = [
    "Case",
    "Outages",
    "Objective",
    "Seconds",
    "Release's objective",
    "Release's seconds",
    "Extra cost",
    "Speed",
    "Aim",
  ];
  return {
    sections: [
      `\`scopf ${OPTIONS.join(" ")}\` beside release ${RELEASE}, one run each. Both get the outages that cut off no bus, as the release skips the others. ` +
        `The aim is a cost at most ${100 * MOST_EXTRA_COST}% higher.`,
      { header, rows },
    ],
    faults: measured.flatMap(({ name, ours, theirs }) =>
      Object.entries({ Nadir: ours, "the release": theirs }).flatMap(([side, { status, skipped }]) =>
        status === "optimal" && skipped === 0
          ? []
          : `${name}: ${side} ended "${status}", with ${skipped} outages skipped`,
      ),
    ),
    data: measured,
  };
}

/** Of those in the case's .con file, or else of all single outages. */
async function sharedOutages(path: string): Promise<Contingency[]> {
  const { grid, contingencies } = await readCase(path);
  const intact = topologyOf(grid);
  const all = contingencies.length > 0 ? contingencies : listOutages(intact);
  return all.filter((outage) => findCutOff(intact, outage).length === 0);
}

function formatCon(outages: readonly Contingency[]): string {
  const lines = outages.flatMap(({ generators, branches }, index) => [
    `CONTINGENCY OUTAGE_${index + 1}`,
    ...generators.map(({ bus, id }) => `REMOVE UNIT ${id} FROM BUS ${bus}`),
    ...branches.map(({ from, to, id }) => `OPEN BRANCH FROM BUS ${from} TO BUS ${to} CIRCUIT ${id}`),
    "END",
  ]);
  return `${lines.join("\n")}\nEND\n`;
}
