import { positionOf, type Topology } from "../../grid/topology.ts";
import type { Solved } from "../../opf/results/solved.ts";
import type { ContingencySettings, ContingencyState } from "../model/add-contingency.ts";
import { readShedding } from "../model/shedding.ts";
import type { Outage } from "../outages/outage.ts";
import { settle } from "./find-shedding.ts";
import { flowsAt, readFlow } from "./flow-outages.ts";
import type { OutageFlow } from "./operating-point.ts";

/** Where an outage ends when load may be shed. */
export interface Settlement {
  /** Absent if there is no steady state however much is shed, or none without a trip, which no state of a model has. */
  readonly flow: OutageFlow | undefined;
  /** By bus, in MW, beyond what is shed before the outage or cut off by it. */
  readonly shed: ReadonlyMap<number, number>;
}

/**
 * Gives each outage's power flow from a solution's dispatch. Only if there is none is load shed: first what the model's
 * state sheds, and then as little more as will do.
 */
export function settleOutages(
  settings: ContingencySettings,
  result: Solved,
): (outage: Outage, state?: ContingencyState) => Settlement {
  const { topology } = settings.base;
  return (outage, planner) => {
    const flows = flowsAt(settings, result);
    const { state, shed, tripped, isUnlimited } = settle(
      flows,
      outage.loss,
      plannedShedding(topology, result, planner),
    );
    const flow = state && tripped.length === 0 ? readFlow(flows, outage, state) : undefined;
    return {
      flow: flow && isUnlimited ? { ...flow, isPastLimits: true } : flow,
      shed: new Map(Array.from(shed, ([bus, mw]) => [topology.buses[bus].number, mw])),
    };
  };
}

/** From a bus's position in the intact grid to the MW that a state of the model sheds there. */
export function plannedShedding(
  base: Topology,
  result: Solved,
  state?: ContingencyState,
): Map<number, number> {
  const shed = readShedding(state?.shedding ?? [], result, base.baseMva);
  return new Map(Array.from(shed, ([bus, mw]) => [positionOf(base, bus), mw]));
}
