import type { GrowingScopf } from "../model/growing-scopf.ts";
import type { Outage } from "../outages/outage.ts";
import { worstFirst } from "../screening/find-violations.ts";
import type { Violated } from "../screening/screen-contingencies.ts";

/** A round adds this many, or as many as the model holds, so that the rounds stay few. */
const LEAST_BATCH = 4;

/** The outages to add to the model for the next round. */
export function chooseBatch(scopf: GrowingScopf, screened: readonly Violated[]): Outage[] {
  const { states } = scopf;
  // Among outages that break the same limit, securing the worst usually secures the rest, so only it is added.
  const violated = [...screened].sort(worstFirst);
  const seen = new Set<string>();
  const distinct = violated.filter(({ limit }) => !seen.has(limit) && seen.add(limit));
  // Once the model holds two batches, that has proved too slow, and the other violated outages fill the batch.
  const candidates = new Set(states.length < 2 * LEAST_BATCH ? distinct : [...distinct, ...violated]);
  const batch = [...candidates].slice(0, Math.max(LEAST_BATCH, states.length));
  return batch.map(({ contingency }) => scopf.outageOf(contingency));
}
