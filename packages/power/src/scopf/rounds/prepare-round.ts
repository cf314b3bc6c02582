import type { Result } from "@nadir/model";
import type { Contingency } from "../../grid/grid.ts";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import type { ScreenedState } from "../model/screened-state.ts";
import { flowOutages } from "../screening/flow-outages.ts";
import { type OperatingPoint, pointBefore, startFrom } from "../screening/operating-point.ts";
import { type Settlement, settleOutages } from "../screening/settle-outages.ts";
import type { Rounds } from "./rounds.ts";

/** How the model changes for a round. */
export interface Plan {
  /** A rough round has a loose tolerance, and an exact one the caller's. */
  readonly isRough: boolean;
  /** The states whose controls are fixed as in their power flows. */
  readonly saturating: ReadonlyMap<ScreenedState, Settlement>;
  /** Whether those that enter are too. */
  readonly entersSaturated: boolean;
  /** The states that stay, each with its point in the last solution. */
  readonly staying: ReadonlyMap<ScreenedState, OperatingPoint>;
  readonly entering: readonly Contingency[];
}

/** Gives the power flow of an outage from a solution's dispatch. Only a best effort sheds load to find one. */
export function settlerAt(scopf: GrowingScopf, result: Result): ReturnType<typeof settleOutages> {
  const { settings } = scopf;
  const [settle, flowOf] = [settleOutages(settings, result), flowOutages(settings, result)];
  return (outage, state) => {
    const disturbed = { ...outage, loss: scopf.disturbanceAt(outage.contingency, result) };
    return settings.softBase ? settle(disturbed, state) : { flow: flowOf(disturbed), shed: new Map() };
  };
}

/** Whether units may saturate as they do in this power flow. */
export function canSaturate({ flow }: Settlement): boolean {
  return flow !== undefined && !flow.isPastLimits;
}

/**
 * Changes the model as planned. A state that enters, or whose controls are fixed, starts at its power flow, so the round
 * starts feasible. False if it is interrupted.
 */
export async function prepareRound(
  scopf: GrowingScopf,
  result: Result,
  { isRough, saturating, entersSaturated, staying, entering }: Plan,
  rounds: Rounds,
): Promise<boolean> {
  const { model, settings } = scopf;
  const round = rounds.last;
  const settle = settlerAt(scopf, result);
  startFrom(model, result);
  scopf.keepOnly([...staying.keys()]);
  scopf.discountOverdrafts(isRough && settings.saturates);
  const isKept = await rounds.build(staying, ([member, point]) => {
    member.watchNear(point);
    const settlement = saturating.get(member);
    if (!settlement?.flow) return;
    member.startAt(settlement.flow, settlement);
    round.switched += member.saturateAs(settlement.flow);
  });
  const enter = (contingency: Contingency): void => {
    const outage = scopf.outageOf(contingency);
    const settlement = settle(outage);
    const member = scopf.add(outage);
    member.startAt(settlement.flow ?? pointBefore(settings.base, result, outage.topology), settlement);
    member.resetControls();
    const saturates = entersSaturated || settlement.shed.size > 0;
    if (saturates && settlement.flow && canSaturate(settlement))
      round.switched += member.saturateAs(settlement.flow);
    else member.limitUnits();
    round.added.push(contingency.name);
  };
  return isKept && rounds.build(entering, enter);
}
