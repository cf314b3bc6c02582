import type { Contingency, DeviceKey, Grid, Range, Topology, UnitDispatch } from "@nadir/power";
import { deviceKey } from "@nadir/power/internal";
import type { Dispatch } from "../dispatch/dispatch.ts";
import { solvedDispatch } from "../dispatch/solved-dispatch.ts";
import type { Outcome } from "../study/solve-study.ts";

/** A direction in which the dispatch can move: the total MW or Mvar of some units. */
export interface Axis {
  readonly part: "mw" | "mvar";
  /** Indices into the dispatch's units. */
  readonly units: readonly number[];
  /** The units that move the other way: for Mvar, those of the reference bus, which have no such axis. */
  readonly balancing: readonly number[];
  readonly limits: Range;
  /** The scale of a long move, in MW or Mvar. */
  readonly reach: number;
}

export interface OperatingPoint extends Dispatch {
  readonly units: readonly (DeviceKey & { readonly mw: number; readonly mvar: number })[];
}

/** As fractions of the total output. A longer move would move the voltages too far. */
const REACH = { mw: 0.2, mvar: 0.01 };
/** In MW or Mvar. Units with less room than this count as fixed. */
const LEAST_ROOM = 1e-3;

export function operatingPoint(grid: Grid, outcome: Outcome): OperatingPoint {
  return { ...solvedDispatch(grid, outcome), units: outcome.dispatch };
}

export function isLost(unit: DeviceKey, contingencies: readonly Contingency[]): boolean {
  return contingencies.some(({ generators }) =>
    generators.some(({ bus, id }) => bus === unit.bus && id === unit.id),
  );
}

/** Each unit's MW, and each bus's Mvar. A unit that may be lost takes its Mvar with it, and so has an axis of its own. */
export function listAxes(
  topology: Topology,
  dispatch: readonly UnitDispatch[],
  contingencies: readonly Contingency[],
): Axis[] {
  const total = dispatch.reduce((sum, { mw }) => sum + Math.abs(mw), 0);
  const groups = new Map<string, number[]>();
  for (const [index, unit] of dispatch.entries()) {
    const key = isLost(unit, contingencies) ? deviceKey(unit) : `${unit.bus}`;
    groups.set(key, [...(groups.get(key) ?? []), index]);
  }
  const references = topology.references.map(({ number }) => `${number}`);
  const atReferences = references.flatMap((key) => groups.get(key) ?? []);
  for (const key of references) groups.delete(key);
  const axisOf = (part: Axis["part"], units: number[]): Axis => {
    const limits = { min: 0, max: 0 };
    for (const unit of units) {
      const range = topology.generators[unit][`${part}Limits`];
      limits.min += range.min;
      limits.max += range.max;
    }
    return {
      part,
      units,
      balancing: part === "mvar" ? atReferences : [],
      limits,
      reach: Math.min(limits.max - limits.min, REACH[part] * total),
    };
  };
  return [
    ...dispatch.map((_, index) => axisOf("mw", [index])),
    ...Array.from(groups.values(), (units) => axisOf("mvar", units)),
  ].filter(({ reach }) => reach > LEAST_ROOM);
}

export function positionOn({ part, units }: Axis, point: OperatingPoint): number {
  return units.reduce((sum, unit) => sum + point.units[unit][part], 0);
}
