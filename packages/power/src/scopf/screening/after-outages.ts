import { without } from "../../grid/apply-outage.ts";
import type { BranchKey, Contingency } from "../../grid/grid.ts";
import type { Solved } from "../../opf/results/solved.ts";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import { checkOutages } from "./check-outages.ts";
import { Examiner, isRelieved, type Outcome, type Task } from "./examiner.ts";
import { mergeExtremes } from "./extremes.ts";
import { type Ending, settle } from "./find-shedding.ts";
import { Limits } from "./find-violations.ts";
import { flowsAt } from "./flow-outages.ts";
import type { OutageFlows } from "./outage-flows.ts";
import { surveyAt } from "./survey.ts";
import { withTrips } from "./trip-units.ts";

/** A branch's flow after an outage. */
export interface BranchLoading extends BranchKey {
  /** At the end that carries more. Where the current is limited, it is divided by that end's voltage. */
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
  const rank = scopf.listed.findIndex((listed) => listed.name === name);
  if (rank < 0) throw new RangeError(`no covered contingency is named "${name}"`);
  const flows = flowsAt(scopf.settings, result);
  const { buses, branches } = flows.dispatch.topology;
  const loss = scopf.disturbanceAt(scopf.listed[rank], result);
  const task = { name, rank, loss, planned: scopf.settings.softBase && new Map() };
  const shedding = recallShedding(scopf, result, scopf.listed[rank]);
  const ending = shedding ? repeat(flows, task, shedding) : settle(flows, loss, task.planned);
  const examiner = new Examiner(flows);
  const summary = summarize(flows, task, examiner.summarize(task, ending, examiner.noExtremes()));
  const { state } = ending;
  if (!state) return { ...summary, branches: [], buses: [] };
  const mva = new Limits(flows.dispatch.topology, true, false).branchMvaOf(state);
  const loadings = branches.map(({ from, to, id, ratings }, at) => ({
    from,
    to,
    id,
    mva: mva[at],
    loading: mva[at] / ratings.emergency,
  }));
  const levels = buses.map(({ number }, at) => ({ bus: number, vm: state.magnitudes[at] }));
  return { ...summary, branches: without(loadings, loss.branchesOut), buses: without(levels, loss.busesOut) };
}

/** The passes of the solve that gave the solution have done most of the work, and often all of it. */
export async function afterOutages(
  scopf: GrowingScopf,
  result: Solved,
  { threads, signal }: AfterOutagesOptions = {},
): Promise<AfterOutages> {
  const { listed } = scopf;
  const unsettled = listed.filter((contingency) => !recallShedding(scopf, result, contingency));
  await checkOutages(scopf, result, unsettled, { threads, shouldStop: () => signal?.aborted ?? false });
  signal?.throwIfAborted();
  const [flows, survey] = [flowsAt(scopf.settings, result), surveyAt(scopf, result)];
  const { topology, start } = flows.dispatch;
  const examiner = new Examiner(flows);
  const extremes = examiner.noExtremes();
  mergeExtremes(extremes, survey.extremes);
  const outages = listed.map((contingency) => {
    const { task, outcome } = survey.known.get(contingency) as { task: Task; outcome: Outcome };
    if (isRelieved(outcome)) examiner.summarize(task, repeat(flows, task, outcome), extremes);
    return summarize(flows, task, outcome);
  });
  const { mva, lowVoltage, highVoltage } = extremes;
  const nameOf = (rank: number): string => listed[rank]?.name ?? "";
  return {
    branches: topology.branches.map(({ from, to, id, ratings }, at) => {
      const worst = Math.max(0, mva.values[at]);
      return {
        from,
        to,
        id,
        mva: worst,
        loading: worst / ratings.emergency,
        contingency: nameOf(mva.outages[at]),
      };
    }),
    buses: topology.buses.map(({ number }, at) => {
      const isSeen = lowVoltage.outages[at] >= 0;
      return {
        bus: number,
        minVoltage: isSeen ? -lowVoltage.values[at] : start.magnitudes[at],
        minContingency: nameOf(lowVoltage.outages[at]),
        maxVoltage: isSeen ? highVoltage.values[at] : start.magnitudes[at],
        maxContingency: nameOf(highVoltage.outages[at]),
      };
    }),
    outages,
  };
}

/** The outcome of an outage that was last found to shed load or trip a unit, which is the one that the solve has listed. */
function recallShedding(scopf: GrowingScopf, result: Solved, contingency: Contingency): Outcome | undefined {
  const outcome = surveyAt(scopf, result).known.get(contingency)?.outcome;
  return outcome && isRelieved(outcome) ? outcome : undefined;
}

function repeat(flows: OutageFlows, { loss }: Task, { hasSteadyState, shed, tripped }: Outcome): Ending {
  const state = hasSteadyState ? flows.runShedding(withTrips(loss, tripped), shed, true).state : undefined;
  return { state, shed, tripped };
}

function summarize(flows: OutageFlows, { name, loss }: Task, outcome: Outcome): OutageSummary {
  const { hasSteadyState, loading, minVoltage, maxVoltage, shed } = outcome;
  const shedMw = flows.listUnserved(loss, shed).reduce((total, { mw }) => total + mw, 0);
  return { contingency: name, hasSteadyState, loading, minVoltage, maxVoltage, shedMw };
}
