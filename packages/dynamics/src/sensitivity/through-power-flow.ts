import type { Generator, Grid, Load, Power } from "@nadir/power";
import type { StartedSystem } from "../simulation/start/start-system.ts";
import { findHolders, type Holder } from "./find-holders.ts";
import type { FrequencySlopes } from "./frequency-slopes.ts";
import { GrowingMatrix } from "./growing-matrix.ts";
import type { StartSlopes } from "./start-slopes.ts";

const NONE: Power = { mw: 0, mvar: 0 };

interface Control {
  readonly holders: ReadonlyMap<number, Holder>;
  readonly references: ReadonlySet<number>;
  readonly heldBuses: ReadonlySet<number>;
}

/** The slopes in one bus's supply, if its units share it by their size. */
interface Supply extends Power {
  /** What is added to `mvar` as converters take their share from the units, and lessen what is drawn. */
  readonly toConverters: number;
}

/** Turns slopes in the starting quantities into slopes in the grid's fields. Undefined if the power flow is singular. */
export function throughPowerFlow(
  grid: Grid,
  started: StartedSystem,
  slopes: StartSlopes,
): FrequencySlopes | undefined {
  const { units, baseMva } = started.system;
  const found = findHolders(grid, started);
  const control = { ...found, heldBuses: new Set([...found.holders.values()].map(({ held }) => held)) };
  const supplies = supplySlopes(started, slopes, control);
  const solved = solveAdjoint(started, slopes, supplies, control);
  if (!solved) return undefined;
  const { prices, voltageSlopes } = solved;

  const heldBy = units
    .map(({ bus }) => control.holders.get(bus.position))
    .map((holder) => (holder?.followsSetpoint ? holder.held : -1));
  const counts = new Map<number, number>();
  for (const held of heldBy) counts.set(held, (counts.get(held) ?? 0) + 1);
  const byUnit = new Map<Generator, Power & { voltageSetpoint: number }>();
  for (const [at, { generator, bus }] of units.entries()) {
    const { held, converterShare = 0 } = control.holders.get(bus.position) ?? {};
    // Where units hold their own bus, their stored Mvar does not change what a converter there gives.
    const unshared = held === bus.position && converterShare < 1 ? supplies[bus.position].toConverters : 0;
    byUnit.set(generator, {
      mw: (slopes.units[at].mw.value + prices[2 * bus.position]) / baseMva,
      mvar: (slopes.units[at].mvar.value + prices[2 * bus.position + 1] + unshared) / baseMva,
      voltageSetpoint: heldBy[at] < 0 ? 0 : voltageSlopes[heldBy[at]] / (counts.get(heldBy[at]) as number),
    });
  }
  const byLoad = new Map<Load, Power>();
  for (const [position, { setting }] of started.loadOrigins.entries()) {
    const { drawn } = slopes.buses[position];
    for (const { load } of setting.members) {
      const own = slopes.loads.get(load);
      byLoad.set(load, {
        mw: (drawn.mw.value + (own?.mw.value ?? 0) - prices[2 * position]) / baseMva,
        mvar: (drawn.mvar.value + (own?.mvar.value ?? 0) - prices[2 * position + 1]) / baseMva,
      });
    }
  }
  return {
    units: grid.generators.map((unit) => ({
      bus: unit.bus,
      id: unit.id,
      ...(byUnit.get(unit) ?? { ...NONE, voltageSetpoint: 0 }),
    })),
    loads: grid.loads.map((load) => ({ bus: load.bus, id: load.id, ...(byLoad.get(load) ?? NONE) })),
  };
}

/**
 * Bus k's balances, outflow + drawn − supply = 0, have rows 2k and 2k + 1, and its angle and magnitude those columns.
 * The slack takes the column of a reference's angle, and the holders' Mvar that of a held magnitude.
 * Gives the slopes in a supply at each row, and in each bus's magnitude, which is of use where that is held.
 */
function solveAdjoint(
  started: StartedSystem,
  slopes: StartSlopes,
  supplies: readonly Supply[],
  { holders, references, heldBuses }: Control,
): { prices: Float64Array; voltageSlopes: Float64Array } | undefined {
  const size = 2 * slopes.buses.length;
  const isFixed = (column: number): boolean => (column % 2 === 0 ? references : heldBuses).has(column >> 1);
  const direct = Float64Array.from(
    slopes.buses.flatMap(({ angle, magnitude }) => [angle.value, magnitude.value]),
  );
  const entries = outflowSlopes(started);
  for (const [position, { mw, mvar }] of demandSlopes(started).entries()) {
    const { drawn } = slopes.buses[position];
    entries.push([2 * position, 2 * position + 1, mw], [2 * position + 1, 2 * position + 1, mvar]);
    direct[2 * position + 1] += drawn.mw.value * mw + drawn.mvar.value * mvar;
  }
  const matrix = new GrowingMatrix(size);
  for (const [row, column, value] of entries) if (!isFixed(column)) matrix.add(row, column, value);
  const gradient = direct.map((value, column) => (isFixed(column) ? 0 : value));
  for (const position of references) {
    matrix.add(2 * position, 2 * position, -1);
    gradient[2 * position] += supplies[position].mw;
  }
  for (const [position, { held, weight }] of holders) {
    matrix.add(2 * position + 1, 2 * held + 1, -weight);
    gradient[2 * held + 1] += weight * (supplies[position].mvar + supplies[position].toConverters);
  }
  const prices = gradient.every(Number.isFinite) ? matrix.factor()?.solveTransposed(gradient) : undefined;
  if (!prices) return undefined;
  for (const [row, column, value] of entries) direct[column] -= prices[row] * value;
  return { prices, voltageSlopes: direct.filter((_, column) => column % 2 === 1) };
}

function supplySlopes({ system }: StartedSystem, slopes: StartSlopes, { holders }: Control): Supply[] {
  const sums = system.buses.map(() => ({ mw: 0, mvar: 0, size: 0 }));
  for (const [at, { bus, scale }] of system.units.entries()) {
    sums[bus.position].mw += scale * slopes.units[at].mw.value;
    sums[bus.position].mvar += scale * slopes.units[at].mvar.value;
    sums[bus.position].size += scale;
  }
  return sums.map((sum, at) => {
    const { mw, mvar } = sum.size > 0 ? { mw: sum.mw / sum.size, mvar: sum.mvar / sum.size } : NONE;
    const share = holders.get(at)?.converterShare ?? 0;
    return { mw, mvar, toConverters: share * (-slopes.buses[at].drawn.mvar.value - mvar) };
  });
}

/** By bus, how its loads grow with its voltage in the power flow. */
function demandSlopes({ loadOrigins, flow }: StartedSystem): Power[] {
  return loadOrigins.map(({ setting: { members, baseMva } }, at) => {
    const slope = { ...NONE };
    for (const { constantCurrent = NONE, constantImpedance = NONE } of members.map(({ load }) => load))
      for (const side of ["mw", "mvar"] as const)
        slope[side] += (constantCurrent[side] + 2 * flow.buses[at].vm * constantImpedance[side]) / baseMva;
    return slope;
  });
}

function outflowSlopes({ admittances, flow }: StartedSystem): [row: number, column: number, value: number][] {
  return admittances.entries.flatMap(({ row, column, conductance, susceptance }) => {
    const [near, far] = [flow.buses[row], flow.buses[column]];
    const angle = ((near.va - far.va) * Math.PI) / 180;
    const active = near.vm * far.vm * (conductance * Math.cos(angle) + susceptance * Math.sin(angle));
    const reactive = near.vm * far.vm * (conductance * Math.sin(angle) - susceptance * Math.cos(angle));
    const slopes = (at: number, power: number, turned: number): [number, number, number][] => [
      [at, 2 * row, turned],
      [at, 2 * column, -turned],
      [at, 2 * row + 1, power / near.vm],
      [at, 2 * column + 1, power / far.vm],
    ];
    return [...slopes(2 * row, active, -reactive), ...slopes(2 * row + 1, reactive, active)];
  });
}
