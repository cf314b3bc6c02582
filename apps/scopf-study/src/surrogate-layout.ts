import { InputError } from "@nadir/files";
import { mul, type Operand } from "@nadir/model";
import type { Network } from "@nadir/nn";
import type { DeviceKey, Grid, GridState, Load } from "@nadir/power";

/** What a frequency surrogate of a grid takes and gives, in order. */
export interface SurrogateLayout {
  /** The inputs are the MW of all these units, then their Mvar, then the MW of these loads. */
  readonly units: Grid["generators"];
  readonly loads: Grid["loads"];
  /** The outputs are the lowest frequency in Hz at each of these buses. */
  readonly buses: readonly number[];
}

export function surrogateLayout(grid: Grid): SurrogateLayout {
  return {
    units: grid.generators.toSorted(byBusThenId),
    loads: grid.loads.toSorted(byBusThenId),
    buses: grid.buses.map((bus) => bus.number).sort((left, right) => left - right),
  };
}

export function checkSurrogateFits(
  layout: SurrogateLayout,
  network: Pick<Network, "inputCount" | "outputCount"> & Partial<Pick<Network, "metadata">>,
  file: string | undefined,
): void {
  const { units, loads, buses } = layout;
  const inputCount = 2 * units.length + loads.length;
  if (network.inputCount === inputCount && network.outputCount === buses.length) {
    const { inputs, outputs } = columnNames(layout);
    checkOrder(inputs, network.metadata?.["nadir.input_names"], file);
    checkOrder(outputs, network.metadata?.["nadir.output_names"], file);
    return;
  }
  const reason =
    `the surrogate has ${network.inputCount} inputs and ${network.outputCount} outputs, but this grid needs ${inputCount} and ${buses.length}. ` +
    `Inputs: MW of all ${units.length} units, Mvar of all ${units.length} units, MW of the ${loads.length} loads, ` +
    "each sorted by bus number and then by id as text. Outputs: the lowest Hz at each bus, by bus number";
  throw new InputError({ file, reason });
}

/** Loads are constants, and what is out of service enters as 0. */
export function surrogateInputs(
  { units, loads }: SurrogateLayout,
  { topology, units: states }: GridState,
): Operand[] {
  const stateOf = new Map(states.map((state) => [state.generator, state]));
  const outputs = (part: "active" | "reactive"): Operand[] =>
    units.map((unit) => {
      const state = stateOf.get(unit);
      return state ? mul(topology.baseMva, state[part]) : 0;
    });
  const connected = new Set(topology.loads);
  return [
    ...outputs("active"),
    ...outputs("reactive"),
    ...loads.map((load) => (connected.has(load) ? nominalMw(load) : 0)),
  ];
}

function nominalMw({ mw, constantCurrent, constantImpedance }: Load): number {
  return mw + (constantCurrent?.mw ?? 0) + (constantImpedance?.mw ?? 0);
}

/** Ids compare by code unit, so that the order is 1, 10, 2 in every locale. */
function byBusThenId(left: DeviceKey, right: DeviceKey): number {
  return left.bus - right.bus || Number(left.id > right.id) - Number(left.id < right.id);
}

/** The names of the inputs and outputs, as the columns of a table of simulations have them. */
export function columnNames({ units, loads, buses }: SurrogateLayout): {
  inputs: string[];
  outputs: string[];
} {
  const named = (prefix: string, devices: readonly DeviceKey[]) =>
    devices.map(({ bus, id }) => `${prefix}_${bus}_${id}`);
  return {
    inputs: [...named("pg", units), ...named("qg", units), ...named("pd", loads)],
    outputs: buses.map((bus) => `fmin_${bus}`),
  };
}

/** A network that was trained on this grid's columns in another order would be misread in silence. */
function checkOrder(
  expected: readonly string[],
  recorded: string | undefined,
  file: string | undefined,
): void {
  const names = recorded?.toLowerCase().match(/(?<=[[,]")[^"]*/g) ?? [];
  const wanted = expected.map((name) => name.toLowerCase());
  const known = new Set(wanted);
  const at = names.findIndex((name, index) => known.has(name) && name !== wanted[index]);
  if (at < 0) return;
  const reason = `the surrogate was trained with ${names[at]} in place ${at + 1}, where this grid has ${expected[at]}; reorder the columns and train again`;
  throw new InputError({ file, reason });
}
