import type { BindingLimit, BusResult, Grid, GridRules, ObjectiveKind, UnitDispatch } from "@nadir/power";
import {
  describeBinding,
  describeBuses,
  describeDispatch,
  describeGrid,
  ruleRows,
  verdictRows,
} from "../../grid/describe-grid.ts";
import { columns, section } from "../../print/format.ts";
import { describeSize, describeTime, type SolveSummary } from "../../solver/describe-solve.ts";

interface OpfSetting {
  readonly caseName: string;
  readonly grid: Grid;
  readonly rules: GridRules;
  readonly equations: string;
  readonly solved: boolean;
}

interface OpfReport extends SolveSummary {
  readonly objectiveKind: ObjectiveKind;
  readonly dispatch: readonly UnitDispatch[];
  readonly buses: readonly BusResult[];
  readonly binding: readonly BindingLimit[];
}

const LISTED_UNITS = 15;

export function describeOpf(
  { caseName, grid, rules, equations, solved }: OpfSetting,
  report: OpfReport,
): string {
  const setting = [
    ["Grid", describeGrid(caseName, grid)],
    ["Form", equations],
    ...ruleRows(rules),
    ["Model", describeSize(report)],
  ];
  return [
    section("Optimal power flow", columns(setting, "ll")),
    describeDispatch(report.dispatch, solved, LISTED_UNITS),
    solved && describeBuses(report),
    solved && describeBinding(report),
    describeTime(report),
    section("Result", columns(verdictRows(report, solved), "ll")),
  ]
    .filter(Boolean)
    .join("\n\n");
}
