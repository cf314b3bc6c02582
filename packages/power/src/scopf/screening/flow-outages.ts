import { without } from "../../grid/apply-outage.ts";
import type { DcLine } from "../../grid/grid.ts";
import { shedLoads } from "../../grid/loads.ts";
import { positionOf } from "../../grid/topology.ts";
import { moveShunts } from "../../opf/results/read-shunts.ts";
import type { Solved } from "../../opf/results/solved.ts";
import type { PowerFlowState } from "../../power-flow/run.ts";
import type { ContingencySettings } from "../model/add-contingency.ts";
import { readShedding } from "../model/shedding.ts";
import { COLLAPSED_VOLTAGE } from "../model/soft-base.ts";
import type { Outage } from "../outages/outage.ts";
import type { OutageFlow } from "./operating-point.ts";
import { type Dispatch, OutageFlows } from "./outage-flows.ts";

/** Gives the power flow of any outage from a solution's dispatch, or nothing where there is none. */
export function flowOutages(
  settings: ContingencySettings,
  result: Solved,
): (outage: Outage) => OutageFlow | undefined {
  return (outage) => {
    const flows = flowsAt(settings, result);
    const { state, isSteady } = flows.run(outage.loss);
    return isSteady ? readFlow(flows, outage, state) : undefined;
  };
}

const latest = new WeakMap<ContingencySettings, { result: Solved; flows: OutageFlows }>();

/** Those of a model's latest solution are kept, with their factors. */
export function flowsAt(settings: ContingencySettings, result: Solved): OutageFlows {
  const kept = latest.get(settings);
  if (kept?.result === result) return kept.flows;
  const flows = new OutageFlows(readSchedule(settings, result));
  latest.set(settings, { result, flows });
  return flows;
}

function readSchedule(
  { base, saturates, softBase, enforceLimits }: ContingencySettings,
  result: Solved,
): Dispatch {
  const { topology, voltages } = base;
  const { baseMva } = topology;
  const magnitudes = Float64Array.from(result.value(voltages.magnitudes));
  const dcLines = base.dcLines.map(({ line, transfer, converters }): DcLine => {
    const [fromEnd, toEnd] = converters.map(({ bus, converter, reactive }) => ({
      ...converter,
      mvar: result.value(reactive) * baseMva,
      voltageSetpoint: magnitudes[positionOf(topology, bus)],
    }));
    return { ...line, mw: result.value(transfer) * baseMva, fromEnd, toEnd };
  });
  const loads = shedLoads(topology.loads, readShedding(softBase?.shedding ?? [], result, baseMva));
  return {
    topology: { ...topology, loads, dcLines, shunts: moveShunts(topology.shunts, base.shunts, result) },
    unitMw: base.units.map(({ active }) => result.value(active) * baseMva),
    branchMva: base.branches.map(
      ({ ends: [{ active, reactive }] }) =>
        Math.hypot(result.value(active), result.value(reactive)) * baseMva,
    ),
    start: { magnitudes, angles: Float64Array.from(result.value(voltages.angles)) },
    saturates,
    enforceLimits,
    collapsedVoltage: softBase && COLLAPSED_VOLTAGE,
  };
}

/** A power flow on the parts that its outage leaves, as a model's state has them. */
export function readFlow(flows: OutageFlows, outage: Outage, state: PowerFlowState): OutageFlow {
  const { topology, unitMw, start } = flows.dispatch;
  const { baseMva } = topology;
  const { loss, shares, islandOf } = outage;
  const kept = (parts: readonly unknown[], out: readonly number[]) => without([...parts.keys()], out);
  const [buses, units] = [kept(topology.buses, loss.busesOut), kept(topology.generators, loss.unitsOut)];
  const islandAt = (bus: number): number => islandOf(topology.buses[bus].number);
  // A new reference bus may change the islands' order.
  const [responses, origins] = [loss.references.map(() => 0), loss.references.map(() => 0)];
  for (const [island, bus] of loss.references.entries()) {
    responses[islandAt(bus)] = state.amounts[island] / baseMva;
    origins[islandAt(bus)] = state.angles[bus];
  }
  const end = (at: number) => ({ active: state.endMw[at] / baseMva, reactive: state.endMvar[at] / baseMva });
  return {
    magnitudes: buses.map((bus) => state.magnitudes[bus]),
    angles: buses.map((bus) => state.angles[bus] - origins[islandAt(bus)]),
    units: units.map((at) => ({
      active: state.unitMw[at] / baseMva,
      reactive: state.unitMvar[at] / baseMva,
    })),
    branches: kept(topology.branches, loss.branchesOut).map((at) => [end(2 * at), end(2 * at + 1)]),
    responses,
    responseErrors: units.map(
      (at, index) =>
        (state.unitMw[at] - unitMw[at]) / baseMva -
        shares[index] * responses[islandOf(topology.generators[at].bus)],
    ),
    voltageErrors: buses.map((bus) => state.magnitudes[bus] - start.magnitudes[bus]),
    isPastLimits: flows.isPastLimits(state),
  };
}
