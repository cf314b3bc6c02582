import { adjacencyOf, reachFrom } from "../../grid/adjacency.ts";
import type { PowerFlowState } from "../../power-flow/run.ts";
import type { Disturbance } from "../outages/outage.ts";
import type { OutageFlows, Trial } from "./outage-flows.ts";

/** Where an outage ends, in the positions of the intact grid. */
export interface Ending {
  /** Absent if there is no steady state however much is shed. The grid is then dark, and all its load is in `shed`. */
  readonly state: PowerFlowState | undefined;
  /** By bus, in MW, beyond what is shed before the outage or cut off by it. */
  readonly shed: ReadonlyMap<number, number>;
}

/** Where load is shed: gives the MW taken from each bus, so that `mw` of the `total` are shed. */
type Pattern = (demand: readonly number[], mw: number, total: number) => number[];

const evenly: Pattern = (demand, mw, total) =>
  demand.map((load) => (mw >= total ? load : (load * mw) / total));
const inOrder: Pattern = (demand, mw) => {
  let left = mw;
  return demand.map((load) => {
    const taken = Math.min(load, left);
    left -= taken;
    return taken;
  });
};

/** Too much shedding may fail as too little does, so the search starts low: at this part of the power that was lost. */
const FIRST_TRY = 0.25;
/** Each try sheds this many times as much as the last, but at most this part of all the load more. */
const GROWTH = 3;
const LONGEST_STRIDE = 0.125;
/** The search ends when it knows the least shedding to this part of it, or to this part of the first try. */
const PRECISION = 0.02;
const FINEST = 1 / 128;
const MOST_SECANT_STEPS = 4;

/** An outage's power flow. Only if there is none, and there is a plan, even an empty one, is load shed. */
export function settle(
  flows: OutageFlows,
  loss: Disturbance,
  planned: ReadonlyMap<number, number> | undefined,
): Ending {
  const whole = flows.run(loss);
  if (!whole.isSteady && planned) return findShedding(flows, loss, whole, planned);
  return { state: whole.isSteady ? whole.state : undefined, shed: new Map() };
}

/**
 * Sheds load after an outage that has no steady state without, as `failed` shows: first what is `planned`, and then as
 * little more as will do, nearest to the outage or else evenly.
 */
function findShedding(
  flows: OutageFlows,
  loss: Disturbance,
  failed: Trial,
  planned: ReadonlyMap<number, number>,
): Ending {
  const { served, dispatch } = flows;
  const isOut = new Set(loss.busesOut);
  const isLoaded = (bus: number): boolean => served[bus] > 0 && !isOut.has(bus);
  const buses = reachFrom(adjacencyOf(dispatch.topology), loss.struck).filter(isLoaded);
  const demand = buses.map((bus) => Math.max(0, served[bus] - (planned.get(bus) ?? 0)));
  const total = demand.reduce((sum, mw) => sum + mw, 0);
  const attempt = (pattern: Pattern, mw: number, isLastResort = false) => {
    const amounts = pattern(demand, mw, total);
    const entries = buses.map((bus, index) => [bus, amounts[index] + (planned.get(bus) ?? 0)] as const);
    const shed = new Map(entries.filter(([, amount]) => amount > 0));
    return { ...flows.runShedding(loss, shed, isLastResort), shed };
  };
  const shortfallOf = ({ state }: Trial): number =>
    state.status === "converged" && flows.isPastLimits(state) ? state.shortfallMw : 0;

  const asPlanned = planned.size > 0 ? attempt(inOrder, 0) : undefined;
  if (asPlanned?.isSteady) return asPlanned;

  // A lack of capacity is known in MW. Losses fall with the load, so the first step is short, and secants come from below.
  let last = { mw: 0, shortfall: shortfallOf(asPlanned ?? failed) };
  for (
    let step = 0, mw = last.shortfall / 2;
    step < MOST_SECANT_STEPS && mw > last.mw && mw < total;
    step++
  ) {
    const trial = attempt(inOrder, mw);
    if (trial.isSteady && step > 0) return trial;
    const shortfall = shortfallOf(trial);
    if (shortfall <= 0) break;
    [last, mw] = [{ mw, shortfall }, mw + (shortfall * (mw - last.mw)) / (last.shortfall - shortfall)];
  }

  const first = Math.min(Math.max(FIRST_TRY * flows.lostMva(loss), total * 2 ** -13), total * LONGEST_STRIDE);
  for (let [tooLittle, enough] = [0, first]; tooLittle < total; ) {
    for (const pattern of [inOrder, evenly]) {
      let found = attempt(pattern, enough);
      if (!found.isSteady) continue;
      while (enough - tooLittle > Math.max(PRECISION * enough, FINEST * first)) {
        const middle = (tooLittle + enough) / 2;
        const trial = attempt(pattern, middle);
        if (trial.isSteady) [found, enough] = [trial, middle];
        else tooLittle = middle;
      }
      return found;
    }
    [tooLittle, enough] = [enough, Math.min(GROWTH * enough, enough + LONGEST_STRIDE * total, total)];
  }
  // Not even all the load may be enough, as when the island has to feed a DC line.
  const overloaded = attempt(evenly, total, true);
  if (overloaded.isSteady) return overloaded;
  return {
    state: undefined,
    shed: new Map([...served.keys()].filter(isLoaded).map((bus) => [bus, served[bus]])),
  };
}
