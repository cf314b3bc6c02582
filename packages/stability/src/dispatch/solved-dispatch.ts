import { type Grid, scaleLoads } from "@nadir/power";
import { shedLoads } from "@nadir/power/internal";
import type { Outcome } from "../study/solve-study.ts";
import { type Dispatch, nominalPower } from "./dispatch.ts";

/** An outcome's operating point before any outage, ready to simulate. */
export function solvedDispatch(
  grid: Grid,
  { dispatch, voltages, transfers, shunts, shed = [] }: Outcome,
): Dispatch {
  const lost = shed.filter(({ contingency }) => contingency === "");
  return {
    units: dispatch,
    buses: voltages,
    transfers,
    ...(shunts && { shunts: shunts.filter(({ contingency }) => contingency === "") }),
    ...servedLoads(grid, lost),
  };
}

/** The loads after scaling and then shedding, unless they are the grid's own. */
export function servedLoads(
  grid: Grid,
  shed: readonly { readonly bus: number; readonly mw: number }[],
  scale = 1,
): Pick<Dispatch, "loads"> {
  if (shed.length === 0 && scale === 1) return {};
  const lost = new Map<number, number>();
  for (const { bus, mw } of shed) lost.set(bus, (lost.get(bus) ?? 0) + mw);
  const served = shedLoads(scaleLoads(grid, scale).loads, lost).filter(({ inService }) => inService);
  return { loads: served.map((load) => ({ bus: load.bus, id: load.id, mw: nominalPower(load, "mw") })) };
}
