import { printable } from "@nadir/files";
import { isRunSolved, type Report, type Run, variantName } from "@nadir/scopf-study/internal";
import { duration, fixed, section, table } from "../../print/format.ts";

export function describeRun(run: Run): string {
  const subject = run.network ? `${run.network} at ${run.minFrequency} Hz, ` : "";
  const reason = isRunSolved(run) ? "" : `: ${printable(run.message)}`;
  return `${subject}${variantName(run)}: ${describeEnding(run)}${reason}`;
}

export function describeStudy(report: Report): string {
  const { runs, networks, files } = report;
  const fits = networks.map(({ name, parameters, method, heldOutRmse }) => [
    name,
    fixed(parameters, 0),
    method,
    heldOutRmse === undefined ? "" : `${fixed(heldOutRmse, 4)} Hz`,
  ]);
  const floors = new Set(runs.flatMap((run) => run.minFrequency ?? []));
  return [
    section("Networks", table(["Size", "Parameters", "Made by", "Held-out error"], fits, "lrlr")),
    ...[...floors].flatMap((floor) => [
      section(
        `Build and solve time (iterations) at ${floor} Hz; * the floor binds`,
        runTable(runs, floor, describeEnding),
      ),
      ...describeWorth(report, floor),
    ]),
    section(
      "Written",
      files.map((file) => `  ${printable(file)}`),
    ),
  ].join("\n\n");
}

function describeWorth({ runs, worth, summary }: Report, floor: number): string[] {
  const refined = worth?.refined.find(({ minFrequency }) => minFrequency === floor);
  if (!refined) return [];
  const describe = (run: Run): string => {
    const { simulatedHz, overRefinedPercent } = summary.table2[runs.indexOf(run)];
    const frequency = typeof simulatedHz === "number" ? fixed(simulatedHz, 4) : "–";
    return typeof overRefinedPercent === "number"
      ? `${frequency} (${fixed(overRefinedPercent, 2)}%)`
      : frequency;
  };
  const { objective, verdict } = refined;
  const reference =
    objective === undefined
      ? `; refining found no dispatch that holds (${verdict})`
      : ` (cost over the refined ${fixed(objective, 2)} $/h${verdict === "cautious" ? ", which may be dearer than need be" : ""})`;
  return [section(`Simulated lowest frequency at ${floor} Hz${reference}`, runTable(runs, floor, describe))];
}

function runTable(all: readonly Run[], floor: number, describe: (run: Run) => string): string[] {
  const runs = all.filter((run) => run.minFrequency === floor);
  const sizes = [...new Set(runs.flatMap((run) => run.network ?? []))];
  const rows = [...new Set(runs.map(variantName))].map((variant) => [
    variant,
    ...runs.filter((run) => variantName(run) === variant).map(describe),
  ]);
  return table(["", ...sizes], rows, `l${"r".repeat(sizes.length)}`);
}

function describeEnding(run: Run): string {
  if (!run.measured || !isRunSolved(run)) return run.status;
  const { seconds, iterations, bindingBuses } = run.measured;
  return `${duration(seconds.build + seconds.solve)} (${iterations})${bindingBuses.length > 0 ? "*" : ""}`;
}
