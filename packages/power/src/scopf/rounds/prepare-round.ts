import type { Result } from "@nadir/model";
import type { ContingencyState } from "../model/add-contingency.ts";
import { findSwitches, setMode } from "../model/control.ts";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import { allowShedding } from "../model/shedding.ts";
import { COLLAPSED_VOLTAGE } from "../model/soft-base.ts";
import { findViolations, type Violation } from "../screening/find-violations.ts";
import { pointBefore, readOperatingPoint, startFrom } from "../screening/operating-point.ts";
import { screenContingencies } from "../screening/screen-contingencies.ts";
import { type Settlement, settleOutages } from "../screening/settle-outages.ts";
import { chooseBatch } from "./choose-batch.ts";
import type { Rounds } from "./rounds.ts";
import { isOverdrawn, saturateAs } from "./saturate.ts";

/** The largest model, in branches times states. Outages that do not fit are left out, but their violations are listed. */
const MAX_BRANCH_STATES = 8000;
const LEAST_CAPACITY = 4;
/** In per unit: an outage that breaks a limit no more than this beyond the model's worst adds little to the model. */
const SAME_EXCESS = 1e-3;

/**
 * What was done to the model. "grow": it has new states or new starts. "refine": only controls were switched.
 * "full": it has no room for another state. "none": it needs no change.
 */
type Step = "grow" | "refine" | "full" | "none";

/**
 * Changes a best effort's model for the next round. The worst outages enter with their controls saturated as in their power
 * flows, so the round starts feasible, and the controls of the other states switch where that promises a saving.
 */
export async function prepareRound(
  scopf: GrowingScopf,
  result: Result,
  rounds: Rounds,
  isStalled: boolean,
): Promise<Step> {
  const { model, states, settings, listed, pending } = scopf;
  const capacity = Math.max(LEAST_CAPACITY, Math.floor(MAX_BRANCH_STATES / settings.base.branches.length));
  const room = capacity - states.length;
  const matters = listed.length > capacity ? isNewTo(scopf, result) : undefined;
  const screening = room > 0 ? await screenContingencies(scopf, result, rounds, matters) : undefined;
  const round = rounds.last;
  round.violated = screening?.length ?? 0;

  const settle = settleOutages(settings, result);
  const overdrawn = states.filter((state) => isOverdrawn(state, result));
  const sound = states.filter((state) => !overdrawn.includes(state));
  const switches = isStalled ? [] : findSwitches(sound, result);
  startFrom(model, result);
  for (const { control, mode } of switches) setMode(control, mode);
  round.switched = switches.length;
  let hasGrown = false;
  await rounds.screen(overdrawn, (state) => {
    const settlement = settle(scopf.outageOf(state.contingency), state);
    if (!settlement.flow || settlement.flow.isPastLimits) return;
    round.switched += follow(state, settlement);
    hasGrown = true;
  });
  for (const outage of chooseBatch(scopf, screening ?? []).slice(0, room)) {
    if (rounds.interruption) break;
    const settlement = rounds.time("screen", () => settle(outage));
    const start = settlement.flow ?? pointBefore(settings.base, result, outage.topology);
    round.switched += rounds.time("build", () => follow(scopf.add(outage, start), settlement));
    round.added.push(outage.contingency.name);
    hasGrown = true;
  }
  if (hasGrown) return "grow";
  if (switches.length > 0) return "refine";
  return room <= 0 && pending.size > 0 ? "full" : "none";
}

/**
 * Matches a state to its outage's power flow: it may shed load only if the flow did, and its voltages may not collapse.
 * Its controls saturate as in the flow, if that keeps the units within their limits. Gives how many saturate.
 */
function follow(state: ContingencyState, { flow, shed }: Settlement): number {
  const { shedding, voltages, topology } = state;
  const saturated = flow && !flow.isPastLimits ? saturateAs(state, flow) : 0;
  allowShedding(shedding, shed.size > 0);
  for (const { bus, shed: variable } of shedding)
    variable.start = flow ? (shed.get(bus) ?? 0) / topology.baseMva : 0;
  for (const magnitude of voltages.magnitudes) magnitude.lower = Math.min(COLLAPSED_VOLTAGE, magnitude.start);
  return saturated;
}

/** Tells whether a violation is worse than any that the model already pays for on the same limit. */
function isNewTo({ states, settings }: GrowingScopf, result: Result): (violation: Violation) => boolean {
  const keyOf = ({ kind, part, side }: Violation): string => `${side} ${kind} ${part}`;
  const worst = new Map<string, number>();
  for (const state of states) {
    for (const violation of findViolations(state, readOperatingPoint(state, result), settings.enforceLimits))
      worst.set(keyOf(violation), Math.max(violation.excess, worst.get(keyOf(violation)) ?? 0));
  }
  return (violation) => violation.excess > (worst.get(keyOf(violation)) ?? -SAME_EXCESS) + SAME_EXCESS;
}
