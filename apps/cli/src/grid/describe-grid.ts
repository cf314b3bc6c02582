import { printable } from "@nadir/files";
import type { BindingLimit, BusResult, Grid, GridRules, ObjectiveKind, UnitDispatch } from "@nadir/power";
import { bar, count, fixed, section, table } from "../print/format.ts";
import { style } from "../print/streams.ts";
import { describeStatus, type SolveSummary } from "../solver/describe-solve.ts";

const LISTED_LIMITS = 10;
const AT_LIMIT_MW = 0.005;
export const QUANTITIES: Readonly<Record<BindingLimit["kind"], string>> = {
  rating: "Flow on",
  angle: "Angle between",
  voltage: "Voltage at",
  "active-power": "Output of",
  "reactive-power": "Reactive output of",
};

const BUS_QUANTITIES = [
  { title: "Price, $/MWh", field: "price", decimals: 2 },
  { title: "Voltage, pu", field: "vm", decimals: 4 },
  { title: "Angle, degrees", field: "va", decimals: 2 },
] as const;

export function describeGrid(caseName: string, { buses, branches, generators }: Grid): string {
  const parts = [
    count(buses.length, "bus", "buses"),
    count(branches.length, "branch", "branches"),
    count(generators.length, "unit"),
  ];
  return `${printable(caseName)}: ${parts.join(", ")}`;
}

/** One row of settings, or none under the default rules. */
export function ruleRows({ lineLimits, switchedShunts }: GridRules): [label: string, text: string][] {
  const rules = [
    lineLimits === "current" && "lines are limited by current, given as MVA at 1 pu",
    switchedShunts === "continuous" && "switched shunts move continuously",
  ].filter(Boolean);
  return rules.length > 0 ? [["Rules", rules.join("; ")]] : [];
}

/** One warning, or none. */
export function describeUnstatedFrequency({ frequency, unstated }: Grid): string[] {
  if (!unstated?.includes("frequency")) return [];
  return [
    `the case states no nominal frequency, so ${frequency} Hz is taken; --nominal-frequency gives another`,
  ];
}

/** A value of the objective. The measure of change has no unit. */
export function amount(value: number, kind: ObjectiveKind): string {
  return `${fixed(value, 2)}${kind === "cost" ? " $/h" : ""}`;
}

export function verdictRows(
  summary: SolveSummary & { readonly objectiveKind: ObjectiveKind },
  solved: boolean,
): string[][] {
  const rows = [["Status", describeStatus(summary)]];
  if (summary.status !== "optimal") rows.push(["", printable(summary.message)]);
  const { objective, objectiveKind } = summary;
  const value = `${style.bold(amount(objective, objectiveKind))}${solved ? "" : " at the last iterate"}`;
  rows.push(
    objectiveKind === "cost"
      ? ["Cost", value]
      : [
          "Redispatch",
          `${value}; with no costs, this is the least change from the stored dispatch and voltages`,
        ],
  );
  return rows;
}

/** Of more than `most` units, those with the largest output are listed. */
export function describeDispatch(
  dispatch: readonly UnitDispatch[],
  solved: boolean,
  most = dispatch.length,
): string {
  const listed =
    dispatch.length > most ? dispatch.toSorted((left, right) => right.mw - left.mw).slice(0, most) : dispatch;
  const rows = listed.map(({ bus, name, id, mw, mvar, mwLimits: { min, max } }) => {
    const note = max - mw < AT_LIMIT_MW ? " max" : mw - min < AT_LIMIT_MW ? " min" : "";
    return [
      String(bus),
      printable(name),
      printable(id),
      fixed(mw, 2),
      fixed(mvar, 2),
      fixed(min, 1),
      fixed(max, 1),
      bar(mw / max) + note,
    ];
  });
  const total = (part: "mw" | "mvar"): string =>
    fixed(
      dispatch.reduce((sum, unit) => sum + unit[part], 0),
      2,
    );
  rows.push(["Total", "", "", total("mw"), total("mvar")]);
  const headings = ["Bus", "Name", "Unit", "MW", "Mvar", "Min MW", "Max MW", "Loading"];
  const lines = table(headings, rows, "rllrrrrl");
  if (listed !== dispatch)
    lines.push(
      style.dim(`  the largest ${most} of ${count(dispatch.length, "unit")}; --json lists them all`),
    );
  return section(solved ? "Dispatch" : "Dispatch at the last iterate, which is not a solution", lines);
}

/** `firstRows` describe limits from outside the grid. */
export function describeBinding(
  {
    binding,
    objectiveKind,
  }: { readonly binding: readonly BindingLimit[]; readonly objectiveKind: ObjectiveKind },
  firstRows: readonly string[][] = [],
): string {
  const limitRows = binding
    .map((limit) => ({ limit, step: easingStep(limit) }))
    .sort((left, right) => right.limit.price * right.step - left.limit.price * left.step)
    .slice(0, LISTED_LIMITS)
    .map(({ limit: { kind, part, contingency, side, limit, unit, price }, step }) => [
      printable(`${QUANTITIES[kind]} ${part}${contingency === undefined ? "" : ` after ${contingency}`}`),
      `${side === "min" ? "≥" : "≤"} ${Number(limit.toPrecision(6))} ${unit}`,
      amount(price * step, objectiveKind),
      `per ${step === 1 ? "" : `${step} `}${unit}`,
    ]);
  const rows = [...firstRows, ...limitRows];
  const lines =
    rows.length === 0
      ? ["  Nothing but the units' own MW limits."]
      : table(["Quantity", "Limit", "Easing saves", ""], rows, "llrl");
  if (binding.length > LISTED_LIMITS)
    lines.push(
      style.dim(`  and ${binding.length - LISTED_LIMITS} more with lower prices; --json lists them all`),
    );
  return section("What binds", lines);
}

/** A whole per unit of voltage or a whole radian is no realistic change, so their prices are shown for smaller steps. */
function easingStep({ unit }: BindingLimit): number {
  return unit === "pu" || unit === "rad" ? 0.01 : 1;
}

/** With no costs, there are no prices to show. */
export function describeBuses({
  buses,
  objectiveKind,
}: {
  readonly buses: readonly BusResult[];
  readonly objectiveKind: ObjectiveKind;
}): string {
  const shown = BUS_QUANTITIES.filter(({ field }) => field !== "price" || objectiveKind === "cost");
  const rows = shown.map(({ title, field, decimals }) => {
    const sorted = buses.toSorted((left, right) => left[field] - right[field]);
    const [lowest, median, highest] = [0, sorted.length >> 1, sorted.length - 1].map((rank) => sorted[rank]);
    const value = (bus: BusResult): string => fixed(bus[field], decimals);
    return [
      title,
      value(lowest),
      `at bus ${lowest.bus}`,
      value(median),
      value(highest),
      `at bus ${highest.bus}`,
    ];
  });
  return section("Buses", table(["", "Lowest", "", "Median", "Highest", ""], rows, "lrlrrl"));
}
