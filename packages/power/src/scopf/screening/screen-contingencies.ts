import type { Contingency } from "../../grid/grid.ts";
import type { Solved } from "../../opf/results/solved.ts";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import type { Rounds } from "../rounds/rounds.ts";
import { findViolations, type Violation } from "./find-violations.ts";
import { flowOutages } from "./flow-outages.ts";

/** An outage's worst violation. One that has no power flow is its own limit, and worse than any other. */
export interface Violated {
  readonly contingency: Contingency;
  readonly limit: string;
  readonly excess: number;
}

/** Runs the power flow of each contingency that is not in the model. Gives nothing if it is interrupted. */
export async function screenContingencies(
  scopf: GrowingScopf,
  result: Solved,
  rounds: Rounds,
  matters: (violation: Violation) => boolean = () => true,
): Promise<Violated[] | undefined> {
  const { settings, pending } = scopf;
  const flowOf = flowOutages(settings, result);
  const violated: Violated[] = [];
  rounds.beginChecks(pending.size);
  const isComplete = await rounds.screen(pending, (contingency) => {
    const outage = scopf.outageOf(contingency);
    const flow = flowOf(outage);
    const worst = flow && findViolations(outage, flow, settings.enforceLimits).find(matters);
    rounds.countCheck(!flow || worst !== undefined);
    if (!flow) violated.push({ contingency, limit: contingency.name, excess: Number.MAX_VALUE });
    if (worst) violated.push({ contingency, limit: `${worst.kind} ${worst.part}`, excess: worst.excess });
  });
  return isComplete ? violated : undefined;
}
