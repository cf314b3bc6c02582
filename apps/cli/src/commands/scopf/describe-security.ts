import { printable } from "@nadir/files";
import { isSolved } from "@nadir/model";
import type { Islanding, Round, Violation } from "@nadir/power";
import type { Outcome } from "@nadir/stability";
import { QUANTITIES } from "../../grid/describe-grid.ts";
import { columns, count, fixed, section, table } from "../../print/format.ts";
import { style } from "../../print/streams.ts";

const LISTED = 10;

export function describeIslanding(islanding: readonly Islanding[]): string {
  const rows = islanding.slice(0, LISTED).map(({ contingency, reason }) => [printable(contingency), reason]);
  if (rows.length === 0) return "";
  return section("Outages that are skipped", [...columns(rows, "ll"), ...rest(islanding)]);
}

export function describeRounds(rounds: readonly Round[]): string {
  const rows = rounds.map(({ status, objective, iterations, violated, added, switched }, index) => [
    String(index + 1),
    isSolved({ status }) ? fixed(objective, 2) : "not solved",
    ...[iterations, violated, added.length, switched].map(String),
  ]);
  const headings = ["Round", "Objective", "Iterations", "Outages violated", "Added", "Controls switched"];
  return section("Screening", table(headings, rows, "rrrrrr"));
}

export function describeViolations(violations: readonly Violation[]): string {
  const rows = violations
    .slice(0, LISTED)
    .map(({ kind, part, contingency, side, limit, value, unit }) => [
      printable(`${QUANTITIES[kind]} ${part} ${when(contingency)}`),
      `${Number(value.toPrecision(6))} ${unit}`,
      `${side === "min" ? "≥" : "≤"} ${Number(limit.toPrecision(6))} ${unit}`,
    ]);
  if (rows.length === 0) return "";
  return section("What breaks", [...table(["Quantity", "Value", "Limit"], rows, "lrl"), ...rest(violations)]);
}

export function describeShed(shed: Outcome["shed"]): string {
  const rows = shed
    .toSorted((one, other) => other.mw - one.mw)
    .slice(0, LISTED)
    .map(({ contingency, bus, mw }) => [
      printable(`At bus ${bus} ${when(contingency)}`),
      `${fixed(mw, 2)} MW`,
    ]);
  if (rows.length === 0) return "";
  return section("Load that is shed", [...columns(rows, "lr"), ...rest(shed)]);
}

export function describeCoverage({ covered, skipped }: Outcome["coverage"], simulated = covered): string {
  const line = [
    `${count(covered, "outage")} covered, ${fixed(skipped, 0)} skipped`,
    skipped > 0 && "nothing is known of the grid after those",
    simulated < covered && `the frequency is simulated after ${fixed(simulated, 0)} of those covered`,
  ]
    .filter(Boolean)
    .join("; ");
  return skipped === 0 ? line : style.yellow(line);
}

export function describeUnchecked({ covered }: Outcome["coverage"]): string {
  return style.yellow(`${count(covered, "outage")} unchecked; only what breaks before any outage is listed`);
}

/** The MW of load that are shed before any outage. */
export function shedBeforehand(shed: Outcome["shed"]): number {
  return shed.reduce((total, { contingency, mw }) => total + (contingency === "" ? mw : 0), 0);
}

function when(contingency: string): string {
  return contingency === "" ? "before any outage" : `after ${contingency}`;
}

function rest({ length }: readonly unknown[]): string[] {
  return length > LISTED ? [style.dim(`  and ${length - LISTED} more; --json lists them all`)] : [];
}
