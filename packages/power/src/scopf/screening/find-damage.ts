import type { Result } from "@nadir/model";
import { loadByBus, shedLoads } from "../../grid/loads.ts";
import type { Solved } from "../../opf/results/solved.ts";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import { readShedding, type Shed } from "../model/shedding.ts";
import type { Findings, Rounds } from "../rounds/rounds.ts";
import { findViolations, type Violation, worstFirst } from "./find-violations.ts";
import { readOperatingPoint } from "./operating-point.ts";
import { settleOutages } from "./settle-outages.ts";

/**
 * All that a dispatch breaks and sheds. After an outage this is what its power flow shows, whatever the model holds.
 * `stateCount` is how many of the states were in the model at that solve. Gives nothing if it is interrupted.
 */
export async function findDamage(
  scopf: GrowingScopf,
  result: Solved,
  rounds: Rounds,
  stateCount = scopf.states.length,
): Promise<Findings | undefined> {
  const { base, softBase, enforceLimits } = scopf.settings;
  const settle = settleOutages(scopf.settings, result);
  const states = new Map(scopf.states.slice(0, stateCount).map((state) => [state.contingency, state]));
  const before = readShedding(softBase?.shedding ?? [], result, base.topology.baseMva);
  const served = loadByBus(shedLoads(base.topology.loads, before));
  const violations: Violation[][] = [findViolations(base, readOperatingPoint(base, result), true)];
  const shed: Shed[] = Array.from(before, ([bus, mw]) => ({ contingency: "", bus, mw }));

  rounds.beginChecks(scopf.listed.length);
  const isComplete = await rounds.screen(scopf.listed, (contingency) => {
    const outage = scopf.outageOf(contingency);
    const settlement = settle(outage, states.get(contingency));
    const found = settlement.flow ? findViolations(outage, settlement.flow, enforceLimits) : [];
    violations.push(found);
    rounds.countCheck(found.length > 0 || settlement.shed.size > 0);
    const cutOff = outage.cutOff.map(({ number }) => [number, served.get(number) ?? 0]);
    for (const [bus, mw] of [...cutOff, ...settlement.shed])
      if (mw > 0) shed.push({ contingency: contingency.name, bus, mw });
  });
  if (!isComplete) return undefined;
  return {
    violations: violations.flat().sort(worstFirst),
    shed,
    slackCost: scopf.slackCost(result, stateCount),
  };
}

/** The objective if every outage were in the model, and paid for what its power flow breaks and sheds. */
export function fullObjective({ settings }: GrowingScopf, result: Result, damage: Findings): number {
  const { base, softBase, slackPrice, sheddingPrice } = settings;
  let total = result.objective - damage.slackCost + (softBase?.unweightedCostAt(result) ?? 0);
  for (const { contingency, excess } of damage.violations) if (contingency) total += slackPrice * excess;
  for (const { contingency, mw } of damage.shed)
    if (contingency) total += (sheddingPrice * mw) / base.topology.baseMva;
  return total;
}
