import { fixed } from "@nadir/files/internal";
import type { ObjectiveKind } from "@nadir/power";

export function fixedOrDash(value: number | undefined, decimals: number): string {
  return value !== undefined && Number.isFinite(value) ? fixed(value, decimals) : "–";
}

export const hertz = (value: number | undefined): string => `${fixedOrDash(value, 3)} Hz`;

/** Writes values of a report's objective. The measure of change has no unit. */
export function amountsOf({ objectiveKind }: { objectiveKind: ObjectiveKind }): (value: number) => string {
  return (value) => `${fixedOrDash(value, 2)}${objectiveKind === "redispatch" ? "" : " $/h"}`;
}

export const counted = (count: number, one: string, many: string): string =>
  `${fixed(count, 0)} ${count === 1 ? one : many}`;

export const sentences = (...parts: readonly (string | false | undefined)[]): string =>
  parts.filter(Boolean).join(" ");
