import { adjacencyOf, reachFrom } from "../../grid/adjacency.ts";
import type { PowerFlowState } from "../../power-flow/run.ts";
import type { Disturbance } from "../outages/outage.ts";
import type { OutageFlows, Trial } from "./outage-flows.ts";
import { findStranded, withTrips } from "./trip-units.ts";

/** Where an outage ends, in the positions of the intact grid. */
export interface Ending {
  /** Absent if there is no steady state however much is shed. The grid is then dark, and all its load is in `shed`. */
  readonly state: PowerFlowState | undefined;
  /** By bus, in MW, beyond what is shed before the outage or cut off by it. */
  readonly shed: ReadonlyMap<number, number>;
  /** The units that trip because the outage strands their power. */
  readonly tripped: readonly number[];
  /** Whether there is a steady state only with the units past their Mvar limits. */
  readonly isUnlimited?: boolean;
}

/** Where load is shed: gives the MW taken from each bus, so that `mw` are shed in all. */
type Pattern = (mw: number) => number[];

function evenly(demand: readonly number[], total: number): Pattern {
  return (mw) => demand.map((load) => (mw >= total ? load : (load * mw) / total));
}

function inOrder(demand: readonly number[], order: readonly number[]): Pattern {
  return (mw) => {
    const amounts = demand.map(() => 0);
    let left = mw;
    for (const at of order) {
      amounts[at] = Math.min(demand[at], left);
      left -= amounts[at];
    }
    return amounts;
  };
}

/** Too much shedding may fail as too little does, so the search starts low: at this part of the power that was lost. */
const FIRST_TRY = 0.25;
/**
 * Each try sheds this many times as much as the last, but at most this part of all the load more. Near the power that was
 * lost the strides are short, as a pocket on a weak tie survives only while it is nearly balanced.
 */
const GROWTH = { near: 1.5, far: 3 };
const LONGEST_STRIDE = 0.125;
/** The search ends when it knows the least shedding to this part of it, or to this part of the first try. */
const PRECISION = 0.02;
const FINEST = 1 / 128;
const MOST_SECANT_STEPS = 4;
/** If shedding this many times the power that was lost does not help, the fault may be a surplus instead. */
const OUT_OF_PROPORTION = 2;

/** An outage's power flow. Only if there is none, and there is a plan, even an empty one, is load shed or a unit tripped. */
export function settle(
  flows: OutageFlows,
  loss: Disturbance,
  planned: ReadonlyMap<number, number> | undefined,
): Ending {
  const whole = flows.run(loss);
  if (!whole.isSteady && planned) return findShedding(flows, loss, whole, planned);
  return { state: whole.isSteady ? whole.state : undefined, shed: new Map(), tripped: [] };
}

/**
 * Sheds load after an outage that has no steady state without, as `failed` shows: first what is `planned`, and then as
 * little more as will do, nearest to the outage, where it starves the grid, or else evenly. Units that it strands trip instead.
 */
function findShedding(
  flows: OutageFlows,
  outage: Disturbance,
  failed: Trial,
  planned: ReadonlyMap<number, number>,
  tripped: readonly number[] = [],
): Ending {
  const loss = withTrips(outage, tripped);
  const { served, dispatch } = flows;
  const isOut = new Set(loss.busesOut);
  const isLoaded = (bus: number): boolean => served[bus] > 0 && !isOut.has(bus);
  const buses = reachFrom(adjacencyOf(dispatch.topology), loss.struck).filter(isLoaded);
  const demand = buses.map((bus) => Math.max(0, served[bus] - (planned.get(bus) ?? 0)));
  const total = demand.reduce((sum, mw) => sum + mw, 0);
  const [nearest, even] = [inOrder(demand, [...buses.keys()]), evenly(demand, total)];
  const attempt = (pattern: Pattern, mw: number, isLastResort = false) => {
    const amounts = pattern(mw);
    const entries = buses.map((bus, index) => [bus, amounts[index] + (planned.get(bus) ?? 0)] as const);
    const shed = new Map(entries.filter(([, amount]) => amount > 0));
    return { ...flows.runShedding(loss, shed, isLastResort), shed, tripped };
  };
  const shortfallOf = ({ state }: Trial): number =>
    state.status === "converged" && flows.isPastLimits(state) ? state.shortfallMw : 0;

  const asPlanned = planned.size > 0 ? attempt(nearest, 0) : undefined;
  if (asPlanned?.isSteady) return asPlanned;

  // A lack of capacity is known in MW. Losses fall with the load, so the first step is short, and secants come from below.
  let last = { mw: 0, shortfall: shortfallOf(asPlanned ?? failed) };
  for (
    let step = 0, mw = last.shortfall / 2;
    step < MOST_SECANT_STEPS && mw > last.mw && mw < total;
    step++
  ) {
    const trial = attempt(nearest, mw);
    if (trial.isSteady && step > 0) return trial;
    const shortfall = shortfallOf(trial);
    if (shortfall <= 0) break;
    [last, mw] = [{ mw, shortfall }, mw + (shortfall * (mw - last.mw)) / (last.shortfall - shortfall)];
  }

  const swings = flows.swings(loss);
  const starved = inOrder(
    demand,
    [...buses.keys()].sort((one, other) => swings[buses[one]] - swings[buses[other]]),
  );
  const first = Math.min(Math.max(FIRST_TRY * flows.lostMva(loss), total * 2 ** -13), total * LONGEST_STRIDE);
  // Once there is an ending with a trip, shedding alone is worth trying only while it loses less.
  let [mayTrip, most] = [tripped.length === 0, total];
  let afterTrip: Ending | undefined;
  for (let [tooLittle, enough] = [0, first]; tooLittle < most; ) {
    const isFar = enough >= Math.min(OUT_OF_PROPORTION * flows.lostMva(loss), total);
    for (const pattern of isFar ? [nearest, starved, even] : [nearest, starved]) {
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
    if (isFar && mayTrip) {
      mayTrip = false;
      afterTrip = tripStranded(flows, loss, swings);
      if (afterTrip) most = Math.min(total, mwLostIn(flows, afterTrip));
    }
    const growth = isFar ? GROWTH.far : GROWTH.near;
    [tooLittle, enough] = [enough, Math.min(growth * enough, enough + LONGEST_STRIDE * total, most)];
  }
  if (afterTrip) return afterTrip;
  // Shedding only adds to a surplus of Mvar. What the units would have to absorb shows what is missing.
  const unlimited = tripped.length === 0 ? flows.runUnlimited(loss) : undefined;
  if (unlimited?.isSteady) return { state: unlimited.state, shed: new Map(), tripped, isUnlimited: true };
  // Not even all the load may be enough, as when the island has to feed a DC line.
  const overloaded = attempt(even, total, true);
  if (overloaded.isSteady) return overloaded;
  return {
    state: undefined,
    shed: new Map([...served.keys()].filter(isLoaded).map((bus) => [bus, served[bus]])),
    tripped: [],
  };
}

/** Trips as few of the stranded units as will do, or else all of them and sheds load too. */
function tripStranded(flows: OutageFlows, loss: Disturbance, swings: readonly number[]): Ending | undefined {
  const stranded = findStranded(flows.dispatch, loss, swings);
  for (let count = 1; count <= stranded.length; count++) {
    const tripped = stranded.slice(0, count);
    const trial = flows.run(withTrips(loss, tripped));
    if (trial.isSteady) return { state: trial.state, shed: new Map(), tripped };
    if (count < stranded.length) continue;
    const ending = findShedding(flows, loss, trial, new Map(), tripped);
    if (ending.state) return ending;
  }
  return undefined;
}

function mwLostIn({ dispatch }: OutageFlows, { shed, tripped }: Ending): number {
  return [...shed.values(), ...tripped.map((unit) => dispatch.unitMw[unit])].reduce((sum, mw) => sum + mw, 0);
}
