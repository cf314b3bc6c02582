import { isSolved, type Result } from "@nadir/model";
import type { FormName, Grid, OpfGrid, Voltages } from "@nadir/power";
import { chooseFloor, readState } from "@nadir/stability";
import { describeBuses } from "./read-report.ts";
import type { StudyReport } from "./study-report.ts";

/** An optimal power flow and its result. */
export interface OpfReportOptions {
  readonly opf: OpfGrid<Voltages>;
  readonly result: Result;
  /** The form that it was built in. The default is "acp". */
  readonly form?: FormName | undefined;
  /** The grid's by default. */
  readonly name?: string | undefined;
  /** Labels and values to list in the report. */
  readonly settings?: StudyReport["settings"] | undefined;
  /** Listed before those of the model. */
  readonly warnings?: readonly string[] | undefined;
}

/** The report of a plain optimal power flow: that of a study with no outage and no floor. */
export function buildOpfReport(grid: Grid, options: OpfReportOptions): StudyReport {
  const { opf, result, form = "acp" } = options;
  const { status, message, objective, iterations, violation, worstRows, size, method, visits } = result;
  const state = readState(opf, result);
  return {
    name: options.name ?? grid.name,
    status,
    message,
    objective,
    objectiveKind: opf.objectiveKind,
    form,
    iterations,
    violation,
    worstRows,
    size,
    method,
    visits,
    seconds: { ...result.seconds, screen: 0 },
    ...state,
    buses: describeBuses(opf.base.topology, state.buses),
    binding: isSolved(result) ? opf.bindingLimits(result) : [],
    coverage: { covered: 0, skipped: 0 },
    rounds: [],
    added: [],
    islanding: [],
    violations: [],
    shed: [],
    slackCost: 0,
    minFrequency: chooseFloor(grid, undefined),
    settings: options.settings ?? {},
    warnings: [...new Set([...(options.warnings ?? []), ...opf.warnings])],
  };
}
