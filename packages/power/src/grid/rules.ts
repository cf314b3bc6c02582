import type { Branch, Range, Shunt } from "./grid.ts";

/** What a dispatch may do with a grid. The Grid Optimization Competition has "current" and "continuous". */
export interface GridRules {
  /**
   * With "current", a line's rating limits |S| / V at each end, and its flow is reported so: in MVA at a voltage of
   * 1 per unit. A transformer's always limits |S|. The default is "mva".
   */
  readonly lineLimits?: "mva" | "current" | undefined;
  /** With "continuous", a shunt that has a `control` may stand anywhere from its lowest to its highest setting. The default is "fixed". */
  readonly switchedShunts?: "fixed" | "continuous" | undefined;
}

export function limitsCurrent({ lineLimits }: GridRules, { kind }: Branch): boolean {
  return lineLimits === "current" && kind === "line";
}

/** The susceptances that a shunt may take, unless it stays as it is. */
export function shuntRange({ switchedShunts }: GridRules, { control }: Shunt): Range | undefined {
  if (switchedShunts !== "continuous" || !control?.settings.length) return undefined;
  return { min: control.settings[0], max: control.settings[control.settings.length - 1] };
}
