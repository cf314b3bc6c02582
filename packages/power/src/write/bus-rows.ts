import type { WarningTally } from "@nadir/files/internal";
import type { Admittance, Grid } from "../grid/grid.ts";
import { describeBranch } from "../grid/identify.ts";
import { BUS_TYPES, RADIANS_PER_DEGREE } from "../matpower/read-buses.ts";
import { foldLoads } from "./fold-loads.ts";
import { roundOff } from "./round-off.ts";

/** MATPOWER's bus table, whose rows also hold the sum of each bus's loads and shunts. */
export function busRows(grid: Grid, warnings: WarningTally): number[][] {
  const totals = sumByBus(grid, warnings);
  return grid.buses.map((bus) => {
    const { min, max } = bus.voltageLimits;
    if (bus.emergencyVoltageLimits.min !== min || bus.emergencyVoltageLimits.max !== max)
      warnings.add("emergency voltage limits are left out", `bus ${bus.number}`);
    const demand = (totals.get(bus.number) ?? [0, 0, 0, 0]).map(roundOff);
    const state = [bus.voltage, roundOff(bus.angle / RADIANS_PER_DEGREE)];
    const type = BUS_TYPES.indexOf(bus.type) + 1;
    return [bus.number, type, ...demand, bus.area, ...state, bus.baseKv, bus.zone, max, min];
  });
}

/** PD, QD, GS and BS. */
function sumByBus(grid: Grid, warnings: WarningTally): Map<number, number[]> {
  const totals = new Map<number, number[]>();
  const add = (bus: number, inService: boolean, entries: number[]): void => {
    if (!inService) {
      warnings.add("loads and shunts that are out of service are left out", `bus ${bus}`);
      return;
    }
    totals.set(bus, totals.get(bus)?.map((total, column) => total + entries[column]) ?? entries);
  };
  const addShunt = (bus: number, inService: boolean, { conductance, susceptance }: Admittance): void =>
    add(bus, inService, [0, 0, conductance * grid.baseMva, susceptance * grid.baseMva]);

  const { loads, shunts } = foldLoads(grid, warnings);
  for (const { bus, inService, mw, mvar } of loads) add(bus, inService, [mw, mvar, 0, 0]);
  for (const shunt of shunts) addShunt(shunt.bus, shunt.inService, shunt);

  const isolated = new Set(grid.buses.filter(({ type }) => type === "isolated").map(({ number }) => number));
  for (const branch of grid.branches) {
    const { from, to, fromShunt, toShunt } = branch;
    if (!(fromShunt.conductance || fromShunt.susceptance || toShunt.conductance || toShunt.susceptance))
      continue;
    const inService = branch.inService && !isolated.has(from) && !isolated.has(to);
    addShunt(from, inService, fromShunt);
    addShunt(to, inService, toShunt);
    if (inService)
      warnings.add(
        "shunts at the ends of branches move to the buses, so they stay in an outage and are no part of the branch's flow",
        describeBranch(branch),
      );
  }
  return totals;
}
