import { loadByBus } from "../../grid/loads.ts";
import { islandsOf, positionOf, type Topology } from "../../grid/topology.ts";
import type { PolarVoltages } from "../forms/ac-polar.ts";
import type { GridState } from "./add-state.ts";
import { flowsAt } from "./flows-at.ts";

interface BusVoltages {
  readonly magnitudes: readonly number[];
  readonly angles: readonly number[];
}

/** By bus, with angles from the island's reference. A file that was never solved has its voltages in the set points. */
export function storedVoltages(topology: Topology): BusVoltages {
  const { buses, references, generators } = topology;
  const islandOf = islandsOf(topology);
  const angles = buses.map(({ number, angle }) => angle - references[islandOf(number)].angle);
  const magnitudes = buses.map(({ voltage }) => (voltage > 0 ? voltage : 1));
  if (angles.every((angle) => angle === 0)) {
    for (const { bus, voltageSetpoint } of generators)
      if (voltageSetpoint > 0) magnitudes[positionOf(topology, bus)] = voltageSetpoint;
  }
  return { magnitudes, angles };
}

/** Starts a state at the stored one, or at flat voltages if those fit the stored outputs and loads better. */
export function startAtStored(state: GridState<PolarVoltages>): void {
  const { topology, units, dcLines } = state;
  for (const { generator, active, reactive } of units) {
    active.start = generator.mw / topology.baseMva;
    reactive.start = generator.mvar / topology.baseMva;
  }
  for (const { line, transfer } of dcLines) transfer.start = line.mw / topology.baseMva;
  const stored = storedVoltages(topology);
  const flat = { magnitudes: stored.magnitudes.map(() => 1), angles: stored.angles.map(() => 0) };
  startAtVoltages(state, flat);
  const flatImbalance = startImbalance(state);
  startAtVoltages(state, stored);
  if (startImbalance(state) > flatImbalance) startAtVoltages(state, flat);
}

function startAtVoltages(
  { topology, voltages, branches }: GridState<PolarVoltages>,
  { magnitudes, angles }: BusVoltages,
): void {
  for (const [index, magnitude] of voltages.magnitudes.entries()) magnitude.start = magnitudes[index];
  for (const [index, angle] of voltages.angles.entries()) angle.start = angles[index];
  for (const [index, flows] of flowsAt(topology, magnitudes, angles).entries()) {
    for (const [side, { active, reactive }] of branches[index].ends.entries()) {
      active.start = flows[side].active;
      reactive.start = flows[side].reactive;
    }
  }
}

/** The active power that units, loads and branches leave unbalanced at the start, summed over the buses. */
function startImbalance({ topology, units, branches }: GridState<PolarVoltages>): number {
  const demand = loadByBus(topology.loads);
  const left = topology.buses.map(({ number }) => -(demand.get(number) ?? 0) / topology.baseMva);
  for (const { generator, active } of units) left[positionOf(topology, generator.bus)] += active.start;
  for (const { ends } of branches)
    for (const { bus, active } of ends) left[positionOf(topology, bus)] -= active.start;
  return left.reduce((total, rest) => total + Math.abs(rest), 0);
}
