import type { DeviceKey, Shunt } from "../../grid/grid.ts";
import type { ShuntState } from "../state/add-shunts.ts";
import type { GridState } from "../state/add-state.ts";
import type { Solved } from "./solved.ts";

/** Where a switched shunt stands in one state. */
export interface ShuntSetting extends DeviceKey {
  /** "" before any outage. */
  readonly contingency: string;
  /** What it supplies at a voltage of 1 per unit. */
  readonly mvar: number;
}

export function readShunts(
  { shunts, topology }: GridState,
  result: Solved,
  contingency = "",
): ShuntSetting[] {
  return shunts.map(({ shunt: { bus, id }, susceptance }) => ({
    contingency,
    bus,
    id,
    mvar: result.value(susceptance) * topology.baseMva,
  }));
}

/** The shunts, with those that move as a solution sets them. Of two states of one shunt, the later counts. */
export function moveShunts(shunts: readonly Shunt[], moving: readonly ShuntState[], result: Solved): Shunt[] {
  const moved = new Map(
    moving.map(({ shunt, susceptance }) => [shunt, { ...shunt, susceptance: result.value(susceptance) }]),
  );
  return shunts.map((shunt) => moved.get(shunt) ?? shunt);
}
