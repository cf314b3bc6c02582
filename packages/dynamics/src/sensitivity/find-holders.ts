import type { Converter, Generator, Grid } from "@nadir/power";
import { topologyOf } from "@nadir/power/internal";
import type { StartedSystem } from "../simulation/start/start-system.ts";

/** In per unit: the power flow meets a set point, or keeps a stored Mvar, at least this closely. */
const MET = 1e-7;
/** A plant with no share still holds the voltage when no other can. */
const LEAST_WEIGHT = 1e-8;
/** In Mvar: it stands in for a range with no limit. */
const WIDEST_RANGE = 1e6;

/** The sources at one bus, which hold a voltage. */
export interface Holder {
  /** The position of the bus that they hold. */
  readonly held: number;
  /** Their part of the change in Mvar, against others that hold the same bus. */
  readonly weight: number;
  /** False if the power flow fell back on a stored voltage, or if they are converters of a DC line. */
  readonly followsSetpoint: boolean;
  /** The part of their change in Mvar that converters of DC lines give. Units give the rest. */
  readonly converterShare: number;
}

/** By position: who holds which voltage in the starting power flow, as its solution shows, and its reference buses. */
export function findHolders(
  grid: Grid,
  { system, flow, unitOrigins }: StartedSystem,
): { holders: Map<number, Holder>; references: Set<number> } {
  const { buses, busIndex, dcLines } = topologyOf(grid);
  const positionOf = (number: number): number => busIndex.get(number) as number;
  const references = new Set([...buses.keys()].filter((at) => buses[at].type === "reference"));
  const plants = new Map<number, { last: Generator; hasMoved: boolean; range: number }>();
  const met = new Set<number>();
  for (const { generator, output } of unitOrigins.map(({ setting }) => setting)) {
    const position = positionOf(generator.bus);
    if (buses[position].type === "load") continue;
    plants.set(position, {
      last: generator,
      hasMoved: Math.abs(output.mvar - generator.mvar) > MET * system.baseMva,
      range: (plants.get(position)?.range ?? 0) + rangeOf(generator),
    });
    const voltage = flow.buses[positionOf(generator.regulatedBus)]?.vm;
    if (Math.abs(voltage - generator.voltageSetpoint) < MET) met.add(generator.regulatedBus);
  }
  const holders = new Map<number, Holder>();
  const converterRanges = new Map<number, number>();
  for (const { from, to, fromEnd, toEnd } of dcLines) {
    for (const [held, range] of [
      [positionOf(from), rangeOf(fromEnd)],
      [positionOf(to), rangeOf(toEnd)],
    ]) {
      if (!(range > 0)) continue;
      holders.set(held, { held, weight: 1, followsSetpoint: false, converterShare: 1 });
      converterRanges.set(held, (converterRanges.get(held) ?? 0) + range);
    }
  }
  for (const [position, { last, hasMoved, range }] of plants) {
    const target = positionOf(last.regulatedBus);
    const isBarred = target !== position && (references.has(position) || references.has(target));
    const followsSetpoint = met.has(last.regulatedBus) && !isBarred;
    const weight = Math.max((last.reactiveShare ?? 100) / 100, LEAST_WEIGHT);
    const converterRange = converterRanges.get(position);
    const converterShare = converterRange ? converterRange / (converterRange + range) : 0;
    const held = followsSetpoint ? target : position;
    if (followsSetpoint || hasMoved || references.has(position))
      holders.set(position, { held, weight, followsSetpoint, converterShare });
  }
  return { holders, references };
}

/** The power flow divides a bus's Mvar among its sources by these. */
function rangeOf({ mvarLimits: { min, max } }: Converter): number {
  return Math.min(max - min, WIDEST_RANGE);
}
