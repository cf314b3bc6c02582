import type { BranchKey, DeviceKey, Load } from "@nadir/power";

/** An operating point. What it leaves out keeps the case's value. */
export interface Dispatch {
  readonly units: readonly (DeviceKey & { readonly mw: number; readonly mvar?: number | undefined })[];
  /** In MW at 1 per unit of voltage. */
  readonly loads?: readonly (DeviceKey & { readonly mw: number })[] | undefined;
  /** The MW that enter DC lines. */
  readonly transfers?: readonly (BranchKey & { readonly mw: number })[] | undefined;
  /** The Mvar that shunts supply at 1 per unit of voltage. */
  readonly shunts?: readonly (DeviceKey & { readonly mvar: number })[] | undefined;
  /** In per unit, if they are known. They spare the search for the voltages that give the units' Mvar. */
  readonly buses?: readonly { readonly bus: number; readonly vm: number }[] | undefined;
}

/** What a load draws at 1 per unit of voltage. */
export function nominalPower(load: Load, part: "mw" | "mvar"): number {
  return load[part] + (load.constantCurrent?.[part] ?? 0) + (load.constantImpedance?.[part] ?? 0);
}
