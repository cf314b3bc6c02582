import { InputError, type ParseOptions } from "@nadir/files";
import { quote, WarningTally } from "@nadir/files/internal";
import type { Grid } from "@nadir/power";
import { describeUnit, deviceKey } from "@nadir/power/internal";
import type { Dispatch } from "../dispatch/dispatch.ts";
import { servedLoads } from "../dispatch/solved-dispatch.ts";

/** What a result or a table of units says of one operating point. */
export interface StatedDispatch extends Pick<Dispatch, "transfers" | "shunts"> {
  readonly units: Dispatch["units"];
  readonly buses: NonNullable<Dispatch["buses"]>;
  /** The factor on the case's loads. Default 1. */
  readonly loadScale?: number;
  /** The MW that are shed before any outage. */
  readonly shed: readonly { readonly bus: number; readonly mw: number }[];
  /** Of the solve that gave it, or "". */
  readonly status: string;
}

/** In per unit. Beyond these, the number is in kV or percent, or is a mistake. */
const PLAUSIBLE_VOLTAGES = { min: 0.1, max: 2 };

/** Checks a stated dispatch against the grid, and takes its shed load off the grid's. */
export function toDispatch(stated: StatedDispatch, grid: Grid, options: ParseOptions): Dispatch {
  const fail = (reason: string): never => {
    throw new InputError({ file: options.file, reason });
  };
  const warnings = new WarningTally();
  if (stated.units.length === 0) fail("it holds no dispatch");
  if (!["", "optimal", "acceptable"].includes(stated.status))
    warnings.add("the dispatch is from a solve that found no optimum", `status ${quote(stated.status)}`);

  const given = new Set<string>();
  for (const unit of stated.units) {
    if (given.has(deviceKey(unit))) fail(`${describeUnit(unit)} appears twice`);
    given.add(deviceKey(unit));
  }
  for (const unit of grid.generators)
    if (unit.inService && !given.has(deviceKey(unit)))
      warnings.add("units that are not listed keep the case's output", describeUnit(unit));

  const numbers = new Set(grid.buses.map(({ number }) => number));
  const voltages = new Map<number, number>();
  for (const { bus, vm } of stated.buses) {
    if (!numbers.has(bus)) fail(`bus ${bus} is not in the grid`);
    if (!(vm >= PLAUSIBLE_VOLTAGES.min && vm <= PLAUSIBLE_VOLTAGES.max))
      fail(`the voltage of bus ${bus} must be in per unit, not ${vm}`);
    if ((voltages.get(bus) ?? vm) !== vm) fail(`bus ${bus} is given two voltages`);
    voltages.set(bus, vm);
  }

  const served = new Set(grid.loads.filter(({ inService }) => inService).map(({ bus }) => bus));
  for (const { bus, mw } of stated.shed)
    if (!served.has(bus) || mw < 0) fail(`bus ${bus} cannot shed ${mw} MW`);
  warnings.report(options);

  // The DC forms report every voltage as 1 and every Mvar as 0, which are no set points.
  const isFlat =
    voltages.size > 0 &&
    stated.buses.every(({ vm }) => vm === 1) &&
    stated.units.every(({ mvar }) => mvar === 0);
  return {
    units: isFlat ? stated.units.map(({ bus, id, mw }) => ({ bus, id, mw })) : stated.units,
    ...servedLoads(grid, stated.shed, stated.loadScale),
    ...(stated.transfers?.length && { transfers: stated.transfers }),
    ...(stated.shunts?.length && { shunts: stated.shunts }),
    ...(voltages.size > 0 && !isFlat && { buses: [...voltages].map(([bus, vm]) => ({ bus, vm })) }),
  };
}
