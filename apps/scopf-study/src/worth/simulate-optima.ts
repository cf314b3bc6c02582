import type { Simulation } from "@nadir/dynamics";
import {
  buildStudy,
  contingencyEvents,
  coveredContingencies,
  type Dispatch,
  lowestOf,
} from "@nadir/stability";
import { readRecord, writeRecord } from "../networks/records.ts";
import type { Bench } from "./bench.ts";
import type { SimulatedOptimum } from "./worth.ts";

/** Simulations that run together: enough to fill the cores, and few enough that an interruption loses little. */
const BATCH_JOBS = 64;

export interface SimulateOptimaOptions {
  /** Called with the number of optima that have no stored simulation, if any. */
  readonly onSimulating?: (optima: number) => void;
}

/** A result in the place of each dispatch. Stored ones are kept. */
export async function simulateOptima(
  { grid, scopf, run, recordFile }: Bench,
  dispatches: readonly (Dispatch | undefined)[],
  { onSimulating }: SimulateOptimaOptions,
): Promise<(SimulatedOptimum | undefined)[]> {
  const results: (SimulatedOptimum | undefined)[] = [];
  for (const dispatch of dispatches)
    results.push(dispatch && (await readRecord<SimulatedOptimum>(recordFile({ dispatch }))));
  const pending = dispatches.flatMap((dispatch, at) => (dispatch && !results[at] ? [{ dispatch, at }] : []));
  if (pending.length === 0) return results;
  onSimulating?.(pending.length);
  const outages = coveredContingencies(await buildStudy(grid, scopf)).map((outage) =>
    contingencyEvents(outage),
  );
  while (pending.length > 0) {
    const batch = pending.splice(0, Math.ceil(BATCH_JOBS / outages.length));
    const simulations = await run(
      batch.flatMap(({ dispatch }) => outages.map((events) => ({ dispatch, events, untilTurned: true }))),
    );
    for (const { dispatch, at } of batch) {
      results[at] = worstOf(simulations.splice(0, outages.length));
      await writeRecord(recordFile({ dispatch }), results[at]);
    }
  }
  return results;
}

function worstOf(simulations: readonly Simulation[]): SimulatedOptimum {
  const worst = simulations.reduce((least, next) => (lowestOf(next) < lowestOf(least) ? next : least));
  if (Number.isFinite(lowestOf(worst))) return { lowestFrequency: lowestOf(worst) };
  const cause = worst.status === "completed" ? "the frequency reaches no nadir" : worst.message;
  return { fault: `in simulation: ${cause}` };
}
