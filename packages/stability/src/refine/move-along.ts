import type { Grid } from "@nadir/power";
import { nominalPower } from "../dispatch/dispatch.ts";
import type { Axis, OperatingPoint } from "./axes.ts";

/** The operating point that lies a step along an axis, at the same voltages. */
export function moveAlong(grid: Grid, point: OperatingPoint, axis: Axis, step: number): OperatingPoint {
  const { part } = axis;
  const units = [...point.units];
  const share = (members: readonly number[], total: number): void => {
    for (const unit of members)
      units[unit] = { ...units[unit], [part]: units[unit][part] + total / members.length };
  };
  share(axis.units, step);
  share(axis.balancing, -step);
  const moved = { ...point, units };
  return part === "mw" ? withMoreLoad(grid, moved, step) : moved;
}

/**
 * All loads grow together to take up the added MW. Their effect is smooth, and cancels between units in any move at a fixed
 * load, whereas a balancing unit would add its own kinks to every axis.
 */
function withMoreLoad(grid: Grid, point: OperatingPoint, added: number): OperatingPoint {
  const loads =
    point.loads ??
    grid.loads
      .filter(({ inService }) => inService)
      .map((load) => ({ ...load, mw: nominalPower(load, "mw") }));
  const total = loads.reduce((sum, { mw }) => sum + Math.abs(mw), 0) || 1;
  return {
    ...point,
    loads: loads.map(({ bus, id, mw }) => ({ bus, id, mw: mw + (added * Math.abs(mw)) / total })),
  };
}

/** The units' powers and the voltages halfway between two solved points, with the first one's loads and other settings. */
export function halfway(from: OperatingPoint, to: OperatingPoint): OperatingPoint {
  return {
    ...from,
    units: from.units.map(({ bus, id, mw, mvar }, at) => ({
      bus,
      id,
      mw: (mw + to.units[at].mw) / 2,
      mvar: (mvar + to.units[at].mvar) / 2,
    })),
    buses: from.buses?.map(({ bus, vm }, at) => ({ bus, vm: (vm + (to.buses?.[at].vm ?? vm)) / 2 })),
  };
}
