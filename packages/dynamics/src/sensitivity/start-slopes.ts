import type { Load } from "@nadir/power";
import type { PowerSystem } from "../simulation/system/power-system.ts";

/** A slope that is being summed. */
export class Sum {
  value = 0;
}

/** Slopes in an active and a reactive power, in per unit on the system's base. */
export class PowerSums {
  readonly mw = new Sum();
  readonly mvar = new Sum();
}

/** The slopes in each quantity that the models start from, as if it could move alone. */
export interface StartSlopes {
  readonly buses: readonly { readonly magnitude: Sum; readonly angle: Sum; readonly drawn: PowerSums }[];
  readonly units: readonly PowerSums[];
  /** Of loads that follow a record: in their own power, while their bus draws the same in all. */
  readonly loads: Map<Load, PowerSums>;
}

export function zeroSlopes({ buses, units }: PowerSystem): StartSlopes {
  return {
    buses: buses.map(() => ({ magnitude: new Sum(), angle: new Sum(), drawn: new PowerSums() })),
    units: units.map(() => new PowerSums()),
    loads: new Map(),
  };
}
