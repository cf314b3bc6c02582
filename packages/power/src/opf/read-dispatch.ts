import type { Model } from "@nadir/model";
import type { DeviceKey, Power, Range } from "../grid/grid.ts";
import type { GridState } from "./add-state.ts";

export type Solved = Pick<Awaited<ReturnType<Model["solve"]>>, "value" | "dual">;

export interface UnitDispatch extends DeviceKey, Power {
  readonly mwLimits: Range;
}

export function readDispatch({ units, topology: { baseMva } }: GridState, result: Solved): UnitDispatch[] {
  return units.map(({ generator: { bus, id, mwLimits }, active, reactive }) => ({
    bus,
    id,
    mw: result.value(active) * baseMva,
    mvar: result.value(reactive) * baseMva,
    mwLimits,
  }));
}
