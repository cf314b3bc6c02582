import { printable } from "@nadir/files";
import type { Model } from "@nadir/model";
import { describeSize, describeStatus, describeTime, type SolveSummary } from "./describe-solve.ts";
import { columns, count, section, table } from "./format.ts";
import { style } from "./streams.ts";

interface NlReport extends SolveSummary {
  readonly x: readonly number[];
}

const MOST_VARIABLES_SHOWN = 20;

function significant(value: number, digits = 8): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

export function describeNl(fileName: string, model: Model, report: NlReport): string {
  const { status, message, objective, x, worstRows } = report;
  const variables = x
    .slice(0, MOST_VARIABLES_SHOWN)
    .map((value, index) => [printable(model.allVariables[index].name), significant(value)]);
  const hidden = x.length - variables.length;
  const rest = hidden > 0 ? [style.dim(`  and ${count(hidden, "more", "more")}, which --json lists`)] : [];
  const broken = worstRows.map(({ name, value, bound, violation }) => [
    printable(name),
    ...[significant(value), significant(bound), significant(violation, 3)],
  ]);
  const verdict = [
    ["Status", describeStatus(report)],
    ...(status === "optimal" ? [] : [["", printable(message)]]),
    ["Objective", style.bold(significant(objective, 12))],
  ];
  return [
    section(printable(fileName), [`  ${model.sense}: ${describeSize(report)}`]),
    variables.length > 0 && section("Variables", [...columns(variables, "lr"), ...rest]),
    describeTime(report),
    broken.length > 0 && section("Worst rows", table(["Row", "Value", "Bound", "Violation"], broken, "lrrr")),
    section("Result", columns(verdict, "ll")),
  ]
    .filter(Boolean)
    .join("\n\n");
}
