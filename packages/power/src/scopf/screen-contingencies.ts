import type { Contingency } from "../grid/grid.ts";
import type { Solved } from "../opf/read-dispatch.ts";
import { findViolations } from "./find-violations.ts";
import { flowOutages, type OutageFlow } from "./flow-outages.ts";
import type { Outage } from "./outage.ts";
import type { GrowingScopf } from "./solve-in-rounds.ts";

export interface Screening {
  readonly violated: number;
  /** The ones to add, each with its power flow if that converged. */
  readonly worst: readonly { readonly outage: Outage; readonly flow: OutageFlow | undefined }[];
}

/** A round adds this many, or as many as the model holds, so that the rounds stay few. */
const LEAST_BATCH = 4;
/** In milliseconds: how long signals and timers may have to wait. */
const LONGEST_TURN = 50;

/** Runs the power flow of each contingency that is not in the model. Gives nothing if it is told to stop. */
export async function screenContingencies(
  { settings, pending, states, outageOf }: GrowingScopf,
  result: Solved,
  mustStop: () => boolean,
): Promise<Screening | undefined> {
  if (pending.size === 0) return { violated: 0, worst: [] };
  const flowOf = flowOutages(settings, result);
  const violated: { contingency: Contingency; limit: string; excess: number }[] = [];
  let turnStarted = performance.now();
  for (const contingency of pending) {
    if (performance.now() - turnStarted > LONGEST_TURN) {
      await new Promise((resolve) => setTimeout(resolve));
      turnStarted = performance.now();
    }
    if (mustStop()) return undefined;
    const outage = outageOf(contingency);
    const flow = flowOf(outage);
    if (!flow) {
      violated.push({ contingency, limit: contingency.name, excess: Number.MAX_VALUE });
      continue;
    }
    const [worst] = findViolations(outage, flow, settings.enforceLimits);
    if (worst) violated.push({ contingency, limit: `${worst.kind} ${worst.part}`, excess: worst.excess });
  }
  // Of those that strain the same limit, the worst mostly cures the rest.
  violated.sort((first, second) => second.excess - first.excess);
  const seen = new Set<string>();
  const distinct = violated.filter(({ limit }) => !seen.has(limit) && seen.add(limit));
  // A model that keeps growing shows that it does not, and then the rest fill up the batch.
  const candidates = new Set(states.length < 2 * LEAST_BATCH ? distinct : [...distinct, ...violated]);
  const worst = [...candidates].slice(0, Math.max(LEAST_BATCH, states.length)).map(({ contingency }) => {
    const outage = outageOf(contingency);
    return { outage, flow: flowOf(outage) };
  });
  return { violated: violated.length, worst };
}
