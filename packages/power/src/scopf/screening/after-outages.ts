import type { BranchKey, Contingency } from "../../grid/grid.ts";
import { loadByBus, shedLoads } from "../../grid/loads.ts";
import type { Solved } from "../../opf/results/solved.ts";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import { readShedding } from "../model/shedding.ts";
import { flowOutages } from "./flow-outages.ts";
import { settleOutages } from "./settle-outages.ts";

/** A branch's flow after an outage. */
export interface BranchLoading extends BranchKey {
  /** At the end that carries more. */
  readonly mva: number;
  /** As a fraction of the emergency rating; 0 with no rating. */
  readonly loading: number;
}

/** A branch's highest flow over all outages. */
export interface WorstLoading extends BranchLoading {
  /** The outage that causes it, or "" if the branch is in no steady state. */
  readonly contingency: string;
}

/** A bus's extreme voltages over all outages, in per unit. If it is in no steady state, they are those before any, with the contingency "". */
export interface WorstVoltages {
  readonly bus: number;
  readonly minVoltage: number;
  readonly minContingency: string;
  readonly maxVoltage: number;
  readonly maxContingency: string;
}

/** One outage's power flow in brief. Without a steady state, the loading and the voltages are 0. */
export interface OutageSummary {
  readonly contingency: string;
  /** In a best effort, load is shed if there is none without. */
  readonly hasSteadyState: boolean;
  /** The highest of any branch. */
  readonly loading: number;
  readonly minVoltage: number;
  readonly maxVoltage: number;
  /** The load that is cut off or shed. */
  readonly shedMw: number;
}

/** The worst that the covered outages do to a dispatch. Branches and buses are those in service, in the grid's order. */
export interface AfterOutages {
  readonly branches: readonly WorstLoading[];
  readonly buses: readonly WorstVoltages[];
  /** In the order of `listed`. */
  readonly outages: readonly OutageSummary[];
}

/** One outage's power flow. What is lost or cut off is not listed, and without a steady state nothing is. */
export interface AfterOutage extends OutageSummary {
  readonly branches: readonly BranchLoading[];
  /** In per unit. */
  readonly buses: readonly { readonly bus: number; readonly vm: number }[];
}

/** How the power flows of all outages are run. */
export interface AfterOutagesOptions {
  /** The most threads. No result depends on it. */
  readonly threads?: number | undefined;
  /** Aborting rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

export function afterOutage(scopf: GrowingScopf, result: Solved, name: string): AfterOutage {
  const contingency = scopf.listed.find((listed) => listed.name === name);
  if (!contingency) throw new RangeError(`no covered contingency is named "${name}"`);
  return viewer(scopf, result)(contingency);
}

export async function afterOutages(
  scopf: GrowingScopf,
  result: Solved,
  { signal }: AfterOutagesOptions = {},
): Promise<AfterOutages> {
  const { topology, voltages } = scopf.settings.base;
  const view = viewer(scopf, result);
  const keyOf = ({ from, to, id }: BranchKey): string => `${from} ${to} ${id}`;
  const branches = new Map(
    topology.branches.map(({ from, to, id }) => [
      keyOf({ from, to, id }),
      { from, to, id, mva: 0, loading: 0, contingency: "" },
    ]),
  );
  const buses = new Map(
    result.value(voltages.magnitudes).reduce<[number, WorstVoltages][]>((all, voltage, at) => {
      const bus = topology.buses[at].number;
      all.push([
        bus,
        { bus, minVoltage: voltage, minContingency: "", maxVoltage: voltage, maxContingency: "" },
      ]);
      return all;
    }, []),
  );
  const outages = scopf.listed.map((listed) => {
    signal?.throwIfAborted();
    const { branches: loadings, buses: levels, ...summary } = view(listed);
    const { contingency } = summary;
    for (const branch of loadings) {
      const worst = branches.get(keyOf(branch)) as WorstLoading;
      if (!worst.contingency || branch.mva > worst.mva)
        branches.set(keyOf(branch), { ...branch, contingency });
    }
    for (const { bus, vm } of levels) {
      const worst = buses.get(bus) as WorstVoltages;
      if (!worst.minContingency || vm < worst.minVoltage)
        Object.assign(worst, { minVoltage: vm, minContingency: contingency });
      if (!worst.maxContingency || vm > worst.maxVoltage)
        Object.assign(worst, { maxVoltage: vm, maxContingency: contingency });
    }
    return summary;
  });
  return { branches: [...branches.values()], buses: [...buses.values()], outages };
}

function viewer(scopf: GrowingScopf, result: Solved): (contingency: Contingency) => AfterOutage {
  const { base, softBase } = scopf.settings;
  const { baseMva, loads } = base.topology;
  const [settle, flowOf] = [settleOutages(scopf.settings, result), flowOutages(scopf.settings, result)];
  const served = loadByBus(shedLoads(loads, readShedding(softBase?.shedding ?? [], result, baseMva)));
  return (contingency) => {
    const outage = scopf.outageOf(contingency);
    const state = scopf.states.find((other) => other.contingency === contingency);
    const { flow, shed } = softBase ? settle(outage, state) : { flow: flowOf(outage), shed: new Map() };
    const lost = [...outage.cutOff.map(({ number }) => served.get(number) ?? 0), ...shed.values()];
    const branches = (flow?.branches ?? []).map((ends, at) => {
      const { from, to, id, ratings } = outage.topology.branches[at];
      const mva = baseMva * Math.max(...ends.map(({ active, reactive }) => Math.hypot(active, reactive)));
      return { from, to, id, mva, loading: mva / ratings.emergency };
    });
    const buses = Array.from(flow?.magnitudes ?? [], (vm, at) => ({
      bus: outage.topology.buses[at].number,
      vm,
    }));
    return {
      contingency: contingency.name,
      hasSteadyState: flow !== undefined,
      loading: branches.reduce((worst, { loading }) => Math.max(worst, loading), 0),
      minVoltage: buses.reduce((lowest, { vm }) => Math.min(lowest, vm), buses[0]?.vm ?? 0),
      maxVoltage: buses.reduce((highest, { vm }) => Math.max(highest, vm), 0),
      shedMw: lost.reduce((total, mw) => total + Math.max(0, mw), 0),
      branches,
      buses,
    };
  };
}
