import type { Disturbance } from "../outages/outage.ts";
import { type Extremes, noExtremes, raisePeaks } from "./extremes.ts";
import { type Ending, settle } from "./find-shedding.ts";
import { Limits, type Violation, worstFirst } from "./find-violations.ts";
import type { OutageFlows } from "./outage-flows.ts";
import { tripViolation, withTrips } from "./trip-units.ts";

/** An outage to examine, as plain data. */
export interface Task {
  readonly name: string;
  /** Its position among all that are covered. */
  readonly rank: number;
  readonly loss: Disturbance;
  /** The shedding to try first, by the bus's position. Without it, none is shed. */
  readonly planned: ReadonlyMap<number, number> | undefined;
}

/** What its power flow shows, as plain data. Without a steady state, the numbers are 0. */
export interface Outcome {
  readonly hasSteadyState: boolean;
  readonly violations: readonly Violation[];
  readonly shed: Ending["shed"];
  readonly tripped: Ending["tripped"];
  readonly loading: number;
  readonly minVoltage: number;
  readonly maxVoltage: number;
}

export const COLLAPSE: Outcome = {
  hasSteadyState: false,
  violations: [],
  shed: new Map(),
  tripped: [],
  loading: 0,
  minVoltage: 0,
  maxVoltage: 0,
};

/** Whether load is shed or a unit trips. */
export function isRelieved({ shed, tripped }: Pick<Ending, "shed" | "tripped">): boolean {
  return shed.size + tripped.length > 0;
}

export function collapses(outcome: Outcome): boolean {
  return !outcome.hasSteadyState || isRelieved(outcome);
}

/** Reduces each outage's power flow to its outcome, on one thread. */
export class Examiner {
  readonly #flows: OutageFlows;
  readonly #limits: Limits;
  readonly #ratings: Float64Array;

  constructor(flows: OutageFlows) {
    const { topology, enforceLimits } = flows.dispatch;
    this.#flows = flows;
    this.#limits = new Limits(topology, true, enforceLimits);
    this.#ratings = Float64Array.from(topology.branches, ({ ratings }) => ratings.emergency);
  }

  noExtremes(): Extremes {
    const { buses, branches } = this.#flows.dispatch.topology;
    return noExtremes(buses.length, branches.length);
  }

  /** A flow that is relieved depends on the plan, which may yet change, so it is kept out of the extremes. */
  examine(task: Task, extremes: Extremes): Outcome {
    const ending = settle(this.#flows, task.loss, task.planned);
    return this.summarize(task, ending, isRelieved(ending) ? this.noExtremes() : extremes);
  }

  summarize({ name, rank, loss }: Task, { state, shed, tripped }: Ending, extremes: Extremes): Outcome {
    if (!state) return { ...COLLAPSE, shed };
    const mva = this.#limits.branchMvaOf(state);
    const ratings = this.#ratings;
    let loading = 0;
    for (let at = 0; at < mva.length; at++)
      if (mva[at] > loading * ratings[at]) loading = mva[at] / ratings[at];
    raisePeaks(extremes.mva, rank, mva, loss.branchesOut, 1);
    return {
      hasSteadyState: true,
      violations: this.#limits
        .findViolations(name, state, mva, withTrips(loss, tripped))
        .concat(tripped.map((unit) => tripViolation(this.#flows.dispatch, name, unit)))
        .sort(worstFirst),
      shed,
      tripped,
      loading,
      minVoltage: -raisePeaks(extremes.lowVoltage, rank, state.magnitudes, loss.busesOut, -1),
      maxVoltage: raisePeaks(extremes.highVoltage, rank, state.magnitudes, loss.busesOut, 1),
    };
  }
}
