import type { BindingLimit, Violation } from "@nadir/power";
import { lowestOf } from "@nadir/stability";
import { loadingBefore, stateOf } from "../data/grid-state.ts";
import { worstOutagesFirst } from "../data/outages.ts";
import { busNamer, chooseUnits, predictedFor } from "../data/read-report.ts";
import type { StudyReport } from "../data/study-report.ts";
import { type Markup, table, toHtml } from "../html/elements.ts";
import { amountsOf, fixedOrDash } from "../html/words.ts";

const MOST_ROWS = 100;

/** HTML for the tables: the figures' values, the limits that bind or break, the warnings and the settings. */
export function renderTables(report: StudyReport): string {
  return toHtml(tables(report));
}

export function tables(report: StudyReport): Markup {
  const { warnings, violations, binding, islanding, settings, shed = [] } = report;
  return [
    firstRows(
      "Warnings",
      ["Warning"],
      warnings.map((warning) => [warning]),
      "l",
    ),
    frequencyTable(report),
    outageTable(report),
    branchTable(report),
    firstRows(
      "Limits that break",
      [...LIMIT_HEADINGS, "Value"],
      violations.map((broken) => [...limitCells(broken), `${fixedOrDash(broken.value, 3)} ${broken.unit}`]),
      "plprr",
    ),
    firstRows(
      "Load that is shed",
      ["Bus", "After", "MW"],
      shed
        .toSorted((one, other) => other.mw - one.mw)
        .map(({ bus, contingency, mw }) => [String(bus), contingency || "no outage", fixedOrDash(mw, 2)]),
      "llr",
    ),
    unitTable(report),
    firstRows(
      "Limits that bind",
      [...LIMIT_HEADINGS, "Easing saves"],
      binding
        .toSorted((one, other) => other.price - one.price)
        .map((limit) => [...limitCells(limit), describePrice(limit, report)]),
      "plprr",
    ),
    firstRows(
      "Skipped outages",
      ["Outage", "Reason"],
      islanding.map(({ contingency, reason }) => [contingency, reason]),
      "ll",
    ),
    table("Settings", ["Setting", "Value"], Object.entries(settings), "ll"),
  ];
}

const LIMIT_HEADINGS = ["Part", "Quantity", "After", "Limit"];

function limitCells({ part, kind, contingency, side, limit, unit }: BindingLimit | Violation): string[] {
  return [
    part,
    kind.replace("-", " "),
    contingency || "no outage",
    `${side === "min" ? "≥" : "≤"} ${Number(limit.toPrecision(5))} ${unit}`,
  ];
}

function describePrice({ price, unit }: BindingLimit, report: StudyReport): string {
  const isLarge = unit === "pu" || unit === "rad";
  return `${amountsOf(report)(isLarge ? price / 100 : price)} per ${isLarge ? "0.01 " : ""}${unit}`;
}

function titled(title: string, shown: number, all: number): string {
  return shown < all ? `${title} (${shown} of ${fixedOrDash(all, 0)})` : title;
}

function firstRows(title: string, headings: string[], rows: string[][], alignment: string): Markup {
  return table(titled(title, MOST_ROWS, rows.length), headings, rows.slice(0, MOST_ROWS), alignment);
}

function outageTable(report: StudyReport): Markup {
  const rows = worstOutagesFirst(report).map(
    ({ contingency, hasSteadyState, loading, minVoltage, maxVoltage, broken, shedMw }) => [
      contingency,
      ...(hasSteadyState
        ? [fixedOrDash(100 * loading || undefined, 1), fixedOrDash(minVoltage, 3), fixedOrDash(maxVoltage, 3)]
        : ["no steady state", "–", "–"]),
      String(broken),
      fixedOrDash(shedMw, 1),
    ],
  );
  const headings = ["Outage", "Highest loading, %", "Lowest pu", "Highest pu", "Limits broken", "MW shed"];
  return firstRows("Outages, worst first", headings, rows, "prrrrr");
}

function frequencyTable(report: StudyReport): Markup {
  const nameOf = busNamer(report);
  const rows = (report.simulated?.runs ?? [])
    .toSorted((one, other) => lowestOf(one) - lowestOf(other) || 0)
    .map((run) => [
      run.contingency,
      fixedOrDash(predictedFor(report, run.contingency), 4),
      ...(run.status === "completed"
        ? [
            fixedOrDash(run.lowestFrequency, 4),
            `bus ${nameOf(run.lowestBus)}, ${fixedOrDash(run.lowestAt, 2)} s${run.turned === false ? "; not turned" : ""}`,
          ]
        : ["failed", run.message]),
    ]);
  return firstRows(
    "Lowest frequency by outage",
    ["Outage", "Predicted, Hz", "Simulated, Hz", "Where"],
    rows,
    "lrrl",
  );
}

function unitTable(report: StudyReport): Markup {
  const nameOf = busNamer(report);
  const compared = (cell: string): string[] => (report.stabilityCost ? [cell] : []);
  const rows = chooseUnits(report, MOST_ROWS).map(({ bus, id, mw, mvar, freeMw, mwLimits: { min, max } }) => [
    nameOf(bus),
    id,
    fixedOrDash(mw, 2),
    ...compared(fixedOrDash(freeMw, 2)),
    ...[min, max, mvar].map((value) => fixedOrDash(value, 2)),
  ]);
  const headings = ["Bus", "Unit", "MW", ...compared("MW without the floor"), "Min MW", "Max MW", "Mvar"];
  return table(titled("Units", rows.length, report.dispatch.length), headings, rows, "llrrrrr");
}

function branchTable(report: StudyReport): Markup {
  const nameOf = busNamer(report);
  const { isAfter, branches } = stateOf(report, "any");
  const rows = branches.map((branch) => {
    const { from, to, id, mva, loading, cause = "–" } = branch;
    const rating = mva && loading ? (100 * mva) / loading : undefined;
    return [
      nameOf(from),
      nameOf(to),
      id,
      ...[loading, mva, rating].map((value) => fixedOrDash(value, 1)),
      ...(isAfter ? [fixedOrDash(loadingBefore(branch), 1), cause] : []),
    ];
  });
  const headings = ["From", "To", "Circuit", "Loading, %", "MVA", "Rating, MVA"];
  return isAfter
    ? firstRows("Worst loading after an outage", [...headings, "Before, %", "After"], rows, "lllrrrrp")
    : firstRows("Most loaded branches", headings, rows, "lllrrr");
}
