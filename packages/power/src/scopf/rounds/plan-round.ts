import type { Result } from "@nadir/model";
import type { Contingency } from "../../grid/grid.ts";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import type { ScreenedState } from "../model/screened-state.ts";
import type { OutageCheck } from "../screening/check-outages.ts";
import { findViolations, TOLERANCE } from "../screening/find-violations.ts";
import { flowOutages } from "../screening/flow-outages.ts";
import { BatchChooser, type Candidate, candidateOf } from "./choose-batch.ts";
import { canSaturate, type Plan, settlerAt } from "./prepare-round.ts";

/** The largest model, in branches times states. One of this size needs about 2 GB to solve. */
const MAX_BRANCH_STATES = 300_000;
/** The same for a best effort, which lists what the other outages break. */
const MAX_STEERING = 30_000;
const LEAST_CAPACITY = 4;
/** Rounds are rough while what the model has yet to see costs more than this part of the objective. */
const ROUGH_SHARE = 2e-3;

/** What a round's solution and checks show. */
export interface Standing {
  readonly result: Result;
  readonly wasRough: boolean;
  readonly checks: readonly OutageCheck[];
  /** Whether the model may gain no more, so that the rounds only have to end on an exact one. */
  readonly isClosing: boolean;
}

/** Decides which outages are checked, enter and leave. Each leaves at most once, so the rounds cannot cycle. */
export class Planner {
  /** The outages outside the model that the last checks found violated, costliest first. */
  violated: Candidate[] = [];
  readonly #scopf: GrowingScopf;
  readonly #chooser = new BatchChooser();
  readonly #dropped = new Set<ScreenedState>();
  readonly #barred = new Set<Contingency>();
  readonly #unsaturated = new Set<ScreenedState>();

  constructor(scopf: GrowingScopf) {
    this.#scopf = scopf;
  }

  /** Keeps out the likely causes of a failed round: its new modes, and those of its new outages that collapse, or else all. */
  bar({ entering, saturating }: Plan): void {
    for (const member of saturating.keys()) this.#unsaturated.add(member);
    const suspects = this.violated.filter(
      ({ contingency, collapses }) => collapses && entering.includes(contingency),
    );
    for (const contingency of suspects.length > 0 ? suspects.map((suspect) => suspect.contingency) : entering)
      this.#barred.add(contingency);
  }

  /** Gives nothing if the solution is exact, and the model needs or can take no more. */
  plan({ result, wasRough, checks, isClosing }: Standing): Plan | undefined {
    const scopf = this.#scopf;
    const { settings, pending, screened } = scopf;
    const { slackPrice, saturates, softBase, enforceLimits, base } = settings;
    this.violated = checks
      .filter((check) => pending.has(check.contingency) && (check.collapses || check.violations.length > 0))
      .map((check) => candidateOf(check, settings))
      .sort((one, other) => other.cost - one.cost);
    if (isClosing && !wasRough) return undefined;

    const points = new Map(screened.map((member) => [member, member.pointAt(result)]));
    const inModel = [...points].flatMap(([{ state }, point]) => findViolations(state, point, enforceLimits));
    // Outside the model, an outage has to do with the settings from before it.
    const needsOwnShunts = ({ state }: ScreenedState): boolean => {
      if (state.shunts.length === 0) return false;
      const flow = flowOutages(settings, result)(scopf.outageOf(state.contingency));
      return !flow || findViolations(state, flow, enforceLimits).length > 0;
    };
    const staying = new Map(
      [...points].filter(
        ([member, point]) =>
          // With nothing to add, a state that leaves could only cost a further round.
          this.violated.length === 0 ||
          this.#dropped.has(member) ||
          member.isOverdrawn(result) ||
          !member.watch.hasLetGo(point) ||
          needsOwnShunts(member),
      ),
    );
    const largest = softBase ? MAX_STEERING : MAX_BRANCH_STATES;
    const capacity = Math.max(LEAST_CAPACITY, Math.floor(largest / base.branches.length));
    const candidates = this.violated.filter(({ contingency }) => !this.#barred.has(contingency));
    const room = isClosing ? 0 : capacity - staying.size;
    const batch = this.#chooser.choose(candidates, {
      stateCount: screened.length,
      room,
      inModel,
      slackPrice,
    });

    const unseen = [...points].reduce((total, [{ watch }, point]) => total + watch.unseenExcess(point), 0);
    const missing = batch.reduce((total, { cost }) => total + cost, slackPrice * unseen);
    const isMuch = missing > Math.max(ROUGH_SHARE * Math.abs(result.objective), slackPrice * TOLERANCE);
    // A saturated control restricts the dispatch, so controls are saturated only once few outages are left to add.
    const isLate = saturates && (!isMuch || batch.length === 0);
    const settle = settlerAt(scopf, result);
    const saturating = new Map(
      screened
        .filter((member) => isLate && !this.#unsaturated.has(member) && member.isOverdrawn(result))
        .map((member) => [member, settle(scopf.outageOf(member.state.contingency), member.state)] as const)
        .filter(([, settlement]) => canSaturate(settlement)),
    );
    if (!wasRough && batch.length === 0 && unseen === 0 && saturating.size === 0) return undefined;

    for (const member of screened) if (!staying.has(member)) this.#dropped.add(member);
    // With no controls to settle, a round that takes in every violated outage may well be the last.
    const isGrowing = isMuch && batch.length > 0 && (saturates || batch.length < candidates.length);
    // A best effort's states lie near collapse, where new modes or limits move the optimum too far for an exact round's start.
    const isUnsettled = saturating.size > 0 || (isMuch && !isClosing);
    const isRough = isGrowing || (softBase !== undefined && wasRough && isUnsettled);
    const entersSaturated = isLate && !isRough;
    return {
      isRough,
      saturating,
      entersSaturated,
      staying,
      entering: batch.map(({ contingency }) => contingency),
    };
  }
}
