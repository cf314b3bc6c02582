import type { Result } from "@nadir/model";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import { readShedding } from "../model/shedding.ts";
import type { OutageCheck } from "../screening/check-outages.ts";
import { findViolations, TOLERANCE, worstFirst } from "../screening/find-violations.ts";
import { readOperatingPoint } from "../screening/operating-point.ts";
import type { Findings } from "./rounds.ts";

/** A best effort's dispatch, and all that power flows show it to break and shed. */
export interface Answer {
  readonly result: Result;
  readonly isRough: boolean;
  readonly findings: Findings;
  /** The objective if every outage were in the model, and paid for what its power flow shows. */
  readonly fullObjective: number;
  /** How many outages were in the model, and how many outside it are violated. */
  readonly steering: number;
  readonly unheeded: number;
  /** Brings back the model that gave it. */
  restore(): void;
}

/** In the search for the best answer, an exact one is given this part of its objective as a lead over a rough one. */
const EXACT_LEAD = 0.02;

/** For the model's last solve. */
export function answerOf(
  scopf: GrowingScopf,
  result: Result,
  isRough: boolean,
  checks: readonly OutageCheck[],
): Answer {
  const { base, softBase, slackPrice, sheddingPrice } = scopf.settings;
  const { baseMva } = base.topology;
  const before = readShedding(softBase?.shedding ?? [], result, baseMva);
  const violations = checks.flatMap((check) => check.violations);
  const shed = checks.flatMap((check) => check.shed);
  const slackCost = scopf.slackCost(result);
  let fullObjective = result.objective - slackCost + (softBase?.unweightedCostAt(result) ?? 0);
  for (const { excess } of violations) fullObjective += slackPrice * excess;
  for (const check of checks)
    if (check.collapses) for (const { mw } of check.shed) fullObjective += (sheddingPrice * mw) / baseMva;
  return {
    result,
    isRough,
    findings: {
      violations: findViolations(base, readOperatingPoint(base, result), true)
        .concat(violations)
        .sort(worstFirst),
      shed: Array.from(before, ([bus, mw]) => ({ contingency: "", bus, mw })).concat(shed),
      slackCost,
      checked: checks.length,
    },
    fullObjective,
    steering: scopf.states.length,
    unheeded: checks.filter(
      (check) => scopf.pending.has(check.contingency) && (check.collapses || check.violations.length > 0),
    ).length,
    restore: scopf.save(),
  };
}

export function better(earlier: Answer | undefined, later: Answer): Answer {
  const rank = ({ fullObjective, isRough }: Answer): number =>
    fullObjective + (isRough ? EXACT_LEAD * Math.abs(fullObjective) : 0);
  return earlier && rank(earlier) < rank(later) ? earlier : later;
}

/** What falls short of an optimum over all outages. */
export function remarkOn({ steering, unheeded, isRough }: Answer, hasEndedEarly: boolean): string {
  return [
    unheeded > 0 &&
      `The dispatch is optimized for ${steering} of the outages, and checked for all; ${unheeded} more break a limit or shed load, and do not steer it.`,
    isRough && "It comes from a round with a loose tolerance.",
    hasEndedEarly && "The search was ended early, so another dispatch may break less.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** What the model's own states break. Hard limits are checked too where a loose tolerance has let the solver stop outside its rows. */
export function readFindings(scopf: GrowingScopf, result: Result): Findings {
  const { base, enforceLimits, slackPrice, isScreened } = scopf.settings;
  const isLoose = result.violation > TOLERANCE;
  const points = isScreened
    ? scopf.screened.map((member) => [member.state, member.pointAt(result)] as const)
    : (isLoose || slackPrice > 0 ? scopf.states : []).map(
        (state) => [state, readOperatingPoint(state, result)] as const,
      );
  const violations = [
    ...(isLoose ? findViolations(base, readOperatingPoint(base, result), true) : []),
    ...points.flatMap(([state, point]) => findViolations(state, point, enforceLimits)),
  ];
  return { violations: violations.sort(worstFirst), shed: [], slackCost: scopf.slackCost(result) };
}
