import { describeUnit } from "../../grid/identify.ts";
import { positionOf } from "../../grid/topology.ts";
import type { Disturbance } from "../outages/outage.ts";
import type { Violation } from "./find-violations.ts";
import type { Dispatch } from "./outage-flows.ts";

/** In radians: a unit that swings ahead by less is not stranded. Nor is one with less than half the largest swing. */
const LEAST_SWING = 0.2;
/** Each costs a power flow. */
const MOST_TRIPS = 16;

/** The units whose power the lost branches strand, so that they pull out of step, furthest ahead first. */
export function findStranded(
  { topology, unitMw }: Dispatch,
  loss: Disturbance,
  swings: readonly number[],
): number[] {
  if (loss.branchesOut.length === 0) return [];
  const swingOf = (unit: number): number => swings[positionOf(topology, topology.generators[unit].bus)];
  const running = [...unitMw.keys()]
    .filter((unit) => unitMw[unit] > 0 && !loss.unitsOut.includes(unit))
    .sort((first, second) => swingOf(second) - swingOf(first));
  return running
    .filter((unit) => swingOf(unit) > Math.max(LEAST_SWING, swingOf(running[0]) / 2))
    .slice(0, MOST_TRIPS);
}

export function withTrips(loss: Disturbance, tripped: readonly number[]): Disturbance {
  if (tripped.length === 0) return loss;
  return { ...loss, unitsOut: [...loss.unitsOut, ...tripped].sort((first, second) => first - second) };
}

/** All that a tripped unit was to give counts as past its limit. */
export function tripViolation({ topology, unitMw }: Dispatch, contingency: string, unit: number): Violation {
  return {
    contingency,
    kind: "active-power",
    part: `tripped ${describeUnit(topology.generators[unit])}`,
    side: "max",
    limit: 0,
    value: unitMw[unit],
    unit: "MW",
    excess: unitMw[unit] / topology.baseMva,
  };
}
