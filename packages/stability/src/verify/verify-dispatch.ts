import type { CompletedSimulation, Simulation } from "@nadir/dynamics";
import type { Contingency } from "@nadir/power";
import type { Dispatch } from "../dispatch/dispatch.ts";
import { contingencyEvents } from "../simulation/contingency-events.ts";
import type { RunMany } from "../simulation/runner.ts";
import type { SimulationJob } from "../simulation/simulate-job.ts";

/** In Hz. A simulation's own error is about this large, so a smaller shortfall is no failure. */
export const FLOOR_TOLERANCE = 0.001;

/** The simulation of one contingency, with its name. */
export type ContingencyRun = Simulation & { readonly contingency: string };

/** Plain data. Frequencies are in Hz. */
export interface Verification {
  /** Whether every run reached its nadir, and none fell more than `tolerance` below `minFrequency`. */
  readonly holds: boolean;
  readonly minFrequency: number;
  readonly tolerance: number;
  /** That of the first run that failed or did not turn, or else of the lowest frequency. */
  readonly contingency: string;
  /** Over all buses and runs. If any run failed or did not turn, there is none. */
  readonly lowestFrequency?: number;
  readonly lowestBus?: number;
  /** In seconds after the outage. */
  readonly lowestAt?: number;
  /** With traces, if the runner keeps them. */
  readonly runs: readonly ContingencyRun[];
}

interface DispatchCheck {
  readonly contingencies: readonly Contingency[];
  readonly minFrequency: number;
  readonly run: RunMany;
  readonly signal?: AbortSignal | undefined;
}

/** Simulates each contingency from the dispatch's operating point, and judges the lowest frequency against the floor. */
export async function verifyDispatch(
  dispatch: Dispatch,
  { contingencies, minFrequency, run, signal }: DispatchCheck,
): Promise<Verification> {
  const jobs = contingencies.map((contingency) => verifyingJob(dispatch, contingency));
  return judgeRuns(await run(jobs, { signal }), contingencies, minFrequency);
}

export function verifyingJob(dispatch: Dispatch, contingency: Contingency): SimulationJob {
  return { dispatch, events: contingencyEvents(contingency), untilTurned: true };
}

/** There is one simulation for each contingency. */
export function judgeRuns(
  simulations: readonly Simulation[],
  contingencies: readonly Contingency[],
  minFrequency: number,
): Verification {
  const runs = simulations.map((simulation, index) => ({
    contingency: contingencies[index].name,
    ...simulation,
  }));
  const worst = runs.reduce((least, next) => (lowestOf(next) < lowestOf(least) ? next : least));
  const holds = lowestOf(worst) >= minFrequency - FLOOR_TOLERANCE;
  const verdict = { holds, minFrequency, tolerance: FLOOR_TOLERANCE, contingency: worst.contingency };
  if (!hasNadir(worst)) return { ...verdict, runs };
  const { lowestFrequency, lowestBus, lowestAt } = worst;
  return { ...verdict, lowestFrequency, lowestBus, lowestAt, runs };
}

/** Whether the run's lowest frequency is the lowest that the grid would see. */
export function hasNadir<Run extends Simulation>(run: Run): run is Run & CompletedSimulation {
  return run.status === "completed" && run.turned !== false;
}

/** Whether the run has no nadir because no unit has a governor, which no other dispatch can change. */
export function isHopeless(run: Simulation): boolean {
  return run.ungoverned === true && !hasNadir(run);
}

/** A run's lowest frequency in Hz, or −∞ if it failed or never turned, so that such a run ranks as the worst. */
export function lowestOf(simulation: Simulation): number {
  return hasNadir(simulation) ? simulation.lowestFrequency : Number.NEGATIVE_INFINITY;
}
