import type { Model, Result, Variable } from "@nadir/model";
import { positionOf, type Topology } from "../../grid/topology.ts";
import type { PolarVoltages } from "../../opf/forms/ac-polar.ts";
import type { Solved } from "../../opf/results/solved.ts";
import type { GridState } from "../../opf/state/add-state.ts";

export interface PerUnitPower {
  readonly active: number;
  readonly reactive: number;
}

/** A steady state as numbers, in per unit and in the order of its topology. */
export interface OperatingPoint {
  readonly magnitudes: ArrayLike<number>;
  readonly angles: ArrayLike<number>;
  readonly units: readonly PerUnitPower[];
  /** The power into each branch at its from and to ends. */
  readonly branches: readonly (readonly PerUnitPower[])[];
}

/** The steady state that an outage leads to. An error is zero unless its control has saturated. */
export interface OutageFlow extends OperatingPoint {
  /** By island. */
  readonly responses: readonly number[];
  /** By unit: its output less what its share asks of it. */
  readonly responseErrors: readonly number[];
  /** By bus: its voltage less that before the outage. */
  readonly voltageErrors: ArrayLike<number>;
  /** Whether the units have to pass their limits. */
  readonly isPastLimits: boolean;
}

type Powers = Readonly<Record<keyof PerUnitPower, Variable>>;

export function readOperatingPoint(state: GridState<PolarVoltages>, result: Solved): OperatingPoint {
  const read = ({ active, reactive }: Powers): PerUnitPower => ({
    active: result.value(active),
    reactive: result.value(reactive),
  });
  return {
    magnitudes: result.value(state.voltages.magnitudes),
    angles: result.value(state.voltages.angles),
    units: state.units.map(read),
    branches: state.branches.map(({ ends }) => ends.map(read)),
  };
}

/** The state before an outage, on the parts that it leaves: a start for an outage that has no power flow. */
export function pointBefore(
  base: GridState<PolarVoltages>,
  result: Solved,
  remains: Topology,
): OperatingPoint {
  const { magnitudes, angles, units, branches } = readOperatingPoint(base, result);
  const positions = remains.buses.map(({ number }) => positionOf(base.topology, number));
  const kept = new Set<unknown>([...remains.generators, ...remains.branches]);
  return {
    magnitudes: positions.map((position) => magnitudes[position]),
    angles: positions.map((position) => angles[position]),
    units: units.filter((_, index) => kept.has(base.topology.generators[index])),
    branches: branches.filter((_, index) => kept.has(base.topology.branches[index])),
  };
}

export function startFrom(model: Model, result: Result): void {
  for (const [index, value] of result.x.entries()) model.allVariables[index].start = value;
}

export function startAfterOutage(
  {
    voltages,
    units,
    branches,
    responses,
  }: GridState<PolarVoltages> & { readonly responses: readonly Variable[] },
  point: OperatingPoint & Partial<OutageFlow>,
): void {
  for (const [island, response] of responses.entries()) response.start = point.responses?.[island] ?? 0;
  const start = ({ active, reactive }: Powers, power: PerUnitPower): void => {
    active.start = power.active;
    reactive.start = power.reactive;
  };
  for (const [index, magnitude] of voltages.magnitudes.entries()) magnitude.start = point.magnitudes[index];
  for (const [index, angle] of voltages.angles.entries()) angle.start = point.angles[index];
  for (const [index, unit] of units.entries()) start(unit, point.units[index]);
  for (const [index, { ends }] of branches.entries())
    for (const [side, end] of ends.entries()) start(end, point.branches[index][side]);
}
