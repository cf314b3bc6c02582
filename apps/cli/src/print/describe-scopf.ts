import { printable } from "@nadir/files";
import type { BindingLimit, Case, UnitDispatch } from "@nadir/power";
import { isSolved, type Outcome, type Prediction } from "@nadir/scopf-study";
import { describeSize, describeStatus, describeTime, type SolveSummary } from "./describe-solve.ts";
import { bar, columns, count, fixed, section, table } from "./format.ts";
import { style } from "./streams.ts";

export interface ScopfSetting extends Pick<Case, "grid" | "contingencies"> {
  readonly caseName: string;
  readonly postOutageLimits: boolean;
  readonly surrogate?:
    | { readonly name: string; readonly parameterCount: number; readonly formulation: string }
    | undefined;
}

const LISTED_LIMITS = 10;
const AT_LIMIT_MW = 0.005;
const QUANTITIES: Readonly<Record<BindingLimit["kind"], string>> = {
  rating: "Flow on",
  angle: "Angle between",
  voltage: "Voltage at",
  "active-power": "Output of",
  "reactive-power": "Reactive output of",
};

export function describeScopf(setting: ScopfSetting, outcome: Outcome & SolveSummary): string {
  const solved = isSolved(outcome);
  return [
    describeSetting(setting, outcome),
    describeDispatch(outcome.dispatch, solved),
    solved && describeBinding(outcome),
    describeTime(outcome),
    describeVerdict(outcome),
  ]
    .filter(Boolean)
    .join("\n\n");
}

function describeSetting(
  { caseName, grid, contingencies, postOutageLimits, surrogate }: ScopfSetting,
  summary: SolveSummary,
): string {
  const parts = [
    count(grid.buses.length, "bus", "buses"),
    count(grid.branches.length, "branch", "branches"),
    count(grid.generators.length, "unit"),
  ];
  const limits = `voltage and unit limits ${postOutageLimits ? "held" : "lifted"} after an outage`;
  const rows = [
    ["Grid", `${printable(caseName)}: ${parts.join(", ")}`],
    [
      "Outages",
      contingencies.length === 0
        ? "none"
        : `${count(contingencies.length, "contingency", "contingencies")}; ${limits}`,
    ],
    [
      "Surrogate",
      surrogate
        ? `${printable(surrogate.name)}: ${count(surrogate.parameterCount, "parameter")}, ${surrogate.formulation}`
        : "none, so frequency is not constrained",
    ],
    ["Model", describeSize(summary)],
  ];
  return section("Security-constrained optimal power flow", columns(rows, "ll"));
}

/** Comes last, where it stays on the screen. */
function describeVerdict(outcome: Outcome & SolveSummary): string {
  const { status, message, objective, predicted } = outcome;
  const solved = isSolved(outcome);
  const rows = [["Status", describeStatus(outcome)]];
  if (status !== "optimal") rows.push(["", printable(message)]);
  rows.push(["Cost", `${style.bold(`${fixed(objective, 2)} $/h`)}${solved ? "" : " at the last iterate"}`]);
  if (predicted) rows.push(["Lowest frequency", describePrediction(predicted, solved)]);
  return section("Result", columns(rows, "ll"));
}

function describePrediction(
  { lowestFrequency, lowestBus, minFrequency, price }: Prediction,
  solved: boolean,
): string {
  const lowest = `${style.bold(`${fixed(lowestFrequency, 4)} Hz`)} predicted at bus ${lowestBus}`;
  if (!solved) return `${lowest} at the last iterate; the floor is ${minFrequency} Hz`;
  return `${lowest}; the ${minFrequency} Hz floor ${price > 0 ? "binds" : "does not bind"}`;
}

function describeDispatch(dispatch: readonly UnitDispatch[], solved: boolean): string {
  const rows = dispatch.map(({ bus, id, mw, mvar, mwLimits: { min, max } }) => {
    const note = max - mw < AT_LIMIT_MW ? " max" : mw - min < AT_LIMIT_MW ? " min" : "";
    return [
      String(bus),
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
  rows.push(["Total", "", total("mw"), total("mvar")]);
  const headings = ["Bus", "Unit", "MW", "Mvar", "Min MW", "Max MW", "Loading"];
  return section(
    solved ? "Dispatch" : "Dispatch at the last iterate, which is not a solution",
    table(headings, rows, "rlrrrrl"),
  );
}

function describeBinding({ binding, predicted }: Outcome): string {
  const rows = binding
    .map((limit) => ({ limit, step: easingStep(limit) }))
    .sort((left, right) => right.limit.price * right.step - left.limit.price * left.step)
    .slice(0, LISTED_LIMITS)
    .map(({ limit: { kind, part, contingency, side, limit, unit, price }, step }) => [
      printable(`${QUANTITIES[kind]} ${part}${contingency === undefined ? "" : ` after ${contingency}`}`),
      `${side === "min" ? "≥" : "≤"} ${Number(limit.toPrecision(6))} ${unit}`,
      `${fixed(price * step, 2)} $/h`,
      `per ${step === 1 ? "" : `${step} `}${unit}`,
    ]);
  if (predicted && predicted.price > 0) {
    rows.unshift([
      "Frequency after the outage",
      `≥ ${predicted.minFrequency} Hz`,
      `${fixed(predicted.price / 100, 2)} $/h`,
      "per 0.01 Hz",
    ]);
  }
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

/** A whole per unit of voltage or a whole radian is no realistic change. */
function easingStep({ unit }: BindingLimit): number {
  return unit === "pu" || unit === "rad" ? 0.01 : 1;
}
