import type { Bus, DcLine, Generator, Grid } from "../../grid/grid.ts";
import { deviceKey } from "../../grid/identify.ts";
import { islandsOf } from "../../grid/topology.ts";
import type { GridState } from "../state/add-state.ts";
import { moveShunts } from "./read-shunts.ts";
import type { Solved } from "./solved.ts";

/** The grid with a solution as its stored state. Limits, and parts that are not in the model, stay as they are. */
export function readGrid(grid: Grid, state: GridState, result: Solved): Grid {
  const { topology, voltages, form } = state;
  const { baseMva, busIndex, references } = topology;
  const magnitudes = voltages.magnitudes.map((magnitude) => result.value(magnitude));
  const angles = voltages.readAngles(result);
  const islandOf = islandsOf(topology);
  const voltageAt = (bus: number): number | undefined => magnitudes[busIndex.get(bus) ?? -1];
  const units = new Map(state.units.map((unit) => [deviceKey(unit.generator), unit]));
  const supplied = new Set(topology.generators.map(({ bus }) => bus));
  const dcLines = new Map(state.dcLines.map((dcLine) => [dcLine.line, dcLine]));

  const moveBus = (bus: Bus): Bus => {
    const position = busIndex.get(bus.number);
    if (position === undefined) return bus;
    const { type } = topology.buses[position];
    return {
      ...bus,
      // A power flow holds the voltage only at a generator bus.
      type: type === "load" && supplied.has(bus.number) ? "generator" : type,
      voltage: magnitudes[position],
      angle: angles[position] + references[islandOf(bus.number)].angle,
    };
  };
  const moveUnit = (generator: Generator): Generator => {
    const unit = generator.inService && units.get(deviceKey(generator));
    if (!unit) return generator;
    const mw = result.value(unit.active) * baseMva;
    if (!form.hasReactivePower) return { ...generator, mw };
    const voltageSetpoint = voltageAt(generator.regulatedBus) ?? (voltageAt(generator.bus) as number);
    return { ...generator, mw, mvar: result.value(unit.reactive) * baseMva, voltageSetpoint };
  };
  const moveDcLine = (line: DcLine): DcLine => {
    const solved = dcLines.get(line);
    if (!solved) return line;
    const mw = result.value(solved.transfer) * baseMva;
    if (!form.hasReactivePower) return { ...line, mw };
    const [fromEnd, toEnd] = solved.converters.map(({ bus, converter, reactive }) => ({
      ...converter,
      mvar: result.value(reactive) * baseMva,
      voltageSetpoint: voltageAt(bus) as number,
    }));
    return { ...line, mw, fromEnd, toEnd };
  };
  return {
    ...grid,
    buses: grid.buses.map(moveBus),
    shunts: moveShunts(grid.shunts, state.shunts, result),
    generators: grid.generators.map(moveUnit),
    ...(grid.dcLines && { dcLines: grid.dcLines.map(moveDcLine) }),
  };
}
