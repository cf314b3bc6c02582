import type { Contingency } from "../../grid/grid.ts";
import type { ContingencySettings } from "../model/add-contingency.ts";
import type { OutageCheck } from "../screening/check-outages.ts";
import type { Violation } from "../screening/find-violations.ts";

/** An outage outside the model that is violated. */
export interface Candidate {
  readonly contingency: Contingency;
  readonly collapses: boolean;
  /** What it would pay in the model, in $/h, in all and by limit. */
  readonly cost: number;
  readonly costs: readonly (readonly [limit: string, cost: number])[];
}

/** A round adds this many, or twice as many as the model holds, so that the rounds stay few. */
const LEAST_BATCH = 4;
/** An outage whose cost has moved by less than this part since the first dispatch ranks at this part of its cost. */
const STUBBORN = 0.02;
/** In per unit of slack: what an outage with no power flow counts as, so that it comes first. */
const NO_STEADY_STATE = 1e3;

const limitOf = ({ kind, part, side }: Violation): string => `${side} ${kind} ${part}`;

export function candidateOf(
  { contingency, collapses, hasSteadyState, violations, shed }: OutageCheck,
  { slackPrice, sheddingPrice, softBase, base }: ContingencySettings,
): Candidate {
  const costs = violations.map((violation): [string, number] => [
    limitOf(violation),
    slackPrice * violation.excess,
  ]);
  // No dispatch saves the load that is merely cut off.
  for (const { bus, mw } of collapses ? shed : [])
    costs.push([`load ${bus}`, (sheddingPrice * mw) / base.topology.baseMva]);
  if (!hasSteadyState && !softBase) costs.push([contingency.name, slackPrice * NO_STEADY_STATE]);
  return { contingency, collapses, costs, cost: costs.reduce((total, [, cost]) => total + cost, 0) };
}

/** Chooses the outages that enter the model, by what they cost and by how much the dispatch can do about it. */
export class BatchChooser {
  #firstCosts: Map<Contingency, number> | undefined;

  /** `inModel` are the violations that the model's `stateCount` states already pay for, at `slackPrice`. */
  choose(
    candidates: readonly Candidate[],
    {
      stateCount,
      room,
      inModel,
      slackPrice,
    }: { stateCount: number; room: number; inModel: readonly Violation[]; slackPrice: number },
  ): Candidate[] {
    const firstCosts = this.#firstCosts;
    this.#firstCosts ??= new Map(candidates.map(({ contingency, cost }) => [contingency, cost]));
    const leverageOn = ({ contingency, cost }: Candidate): number =>
      Math.abs(cost - (firstCosts?.get(contingency) ?? 0)) < STUBBORN * cost ? STUBBORN : 1;

    // Among outages that break the same limit, securing the worst usually secures the rest. So only the cost beyond it counts.
    const covered = new Map<string, number>();
    const cover = (limit: string, cost: number) =>
      covered.set(limit, Math.max(cost, covered.get(limit) ?? 0));
    for (const violation of inModel) cover(limitOf(violation), slackPrice * violation.excess);
    const newCostOf = ({ costs }: Candidate): number =>
      costs.reduce((total, [limit, cost]) => total + Math.max(0, cost - (covered.get(limit) ?? 0)), 0);

    const size = Math.min(room, Math.max(LEAST_BATCH, 2 * stateCount));
    const batch = new Set<Candidate>();
    for (let left = candidates; batch.size < size; ) {
      const gains = left.map((candidate) => leverageOn(candidate) * newCostOf(candidate));
      const most = gains.reduce((largest, gain) => Math.max(largest, gain), 0);
      if (most === 0) break;
      const chosen = left[gains.indexOf(most)];
      batch.add(chosen);
      for (const [limit, cost] of chosen.costs) cover(limit, cost);
      left = left.filter((_, index) => gains[index] > 0);
    }
    // Where the worst could not be secured, the rest will have to enter too.
    const rank = (candidate: Candidate): number => leverageOn(candidate) * candidate.cost;
    const rest =
      inModel.length > 0 || batch.size === 0 || stateCount >= 2 * LEAST_BATCH ? [...candidates] : [];
    return [...new Set([...batch, ...rest.sort((one, other) => rank(other) - rank(one))])].slice(
      0,
      Math.max(0, size),
    );
  }
}
