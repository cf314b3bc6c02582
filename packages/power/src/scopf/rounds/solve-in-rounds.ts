import { isSolved, type Result } from "@nadir/model";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import { type Answer, answerOf, better, readFindings, remarkOn } from "./answer.ts";
import { Planner } from "./plan-round.ts";
import { prepareRound } from "./prepare-round.ts";
import type { ScopfSolveOptions } from "./progress.ts";
import { Rounds, type ScopfSolution, type Verdict } from "./rounds.ts";
import { solveFirst, solveNext } from "./solve-round.ts";

/** Branches times iterations of a state, after which a best effort closes. Unlike a clock, it gives one answer. */
const MAX_WORK = 3_000_000;
/** A best effort also closes after this many failed rounds. */
const MAX_FAILURES = 2;
const INSECURE: Verdict = { status: "infeasible", message: "No dispatch was found that holds every limit." };

/**
 * Solves, checks the outages by power flows, adds those that are violated, and repeats from the last solution. In a best
 * effort every dispatch that is fully checked is an answer, so a failure or an interruption only ends the search.
 */
export async function solveInRounds(
  scopf: GrowingScopf,
  options: ScopfSolveOptions,
  allowsViolations: boolean,
): Promise<ScopfSolution> {
  const { softBase, saturates, base } = scopf.settings;
  const rounds = new Rounds(scopf.model, options);
  const planner = new Planner(scopf);
  let best: Answer | undefined;
  let [work, failures] = [0, 0];
  const give = (answer: Answer, hasEndedEarly: boolean, verdict: Verdict = answer.result): ScopfSolution => {
    answer.restore();
    const caveat = remarkOn(answer, hasEndedEarly);
    const message = `${verdict.message} ${caveat}`.trim();
    const findings = { ...answer.findings, ...(caveat && { caveat }) };
    return rounds.finish(answer.result, { status: verdict.status, message }, findings);
  };
  const giveBestSoFar = (answer: Answer, { status }: Verdict): ScopfSolution =>
    give(answer, false, {
      status,
      message: "Cut short; this is the best dispatch so far, with all that it breaks.",
    });

  let result = await solveFirst(scopf, rounds);
  let isRough = false;
  if (!isSolved(result)) return rounds.finish(result, result);
  for (;;) {
    const findings = softBase ? undefined : readFindings(scopf, result);
    const isExcused = ({ contingency }: { contingency: string }) => allowsViolations && contingency !== "";
    const isInsecure = findings !== undefined && !findings.violations.every(isExcused);
    // Adding contingencies cannot remove a violation that the model pays for; only saturating controls can.
    const isLost = isInsecure && !saturates && paysForViolations(scopf, result);
    if (isLost && !isRough) return rounds.finish(result, INSECURE, findings);

    // A best effort checks the outages in the model too, as its lists come from power flows.
    const listed = scopf.listed.filter((outage) => softBase || (!isLost && scopf.pending.has(outage)));
    const checks = await rounds.check(scopf, result, listed);
    if (!checks) {
      const verdict = rounds.interruption as Verdict;
      if (best) return giveBestSoFar(best, verdict);
      return rounds.finish(result, verdict, findings ?? answerOf(scopf, result, isRough, []).findings);
    }
    const answer = softBase && answerOf(scopf, result, isRough, checks);
    if (answer) best = better(best, answer);

    const restore = answer?.restore ?? scopf.save();
    for (let mustBeExact = isLost; ; ) {
      const isClosing = softBase !== undefined && (work > MAX_WORK || failures >= MAX_FAILURES);
      const planned = rounds.time("build", () =>
        planner.plan({ result, wasRough: isRough, checks, isClosing }),
      );
      rounds.last.violated = planner.violated.length;
      if (!planned && best) {
        const isComplete = answer?.unheeded === 0 && !isClosing;
        return give(isComplete ? answer : best, isClosing);
      }
      if (!planned) {
        const { length } = planner.violated;
        const message = `The model is full with ${scopf.states.length} contingencies, and ${length} more are violated.`;
        return rounds.finish(
          result,
          length > 0 ? { status: "failed", message } : isInsecure ? INSECURE : result,
          findings,
        );
      }
      const plan = { ...planned, isRough: planned.isRough && !mustBeExact };
      const isPrepared = await prepareRound(scopf, result, plan, rounds);
      const next = isPrepared ? await solveNext(scopf, result, plan.isRough, rounds) : undefined;
      work += (next?.iterations ?? 0) * scopf.states.length * base.branches.length;
      if (next && isSolved(next)) {
        [result, isRough] = [next, plan.isRough];
        break;
      }
      const verdict = next ?? (rounds.interruption as Verdict);
      if (best && rounds.isCutShort) return giveBestSoFar(best, rounds.interruption ?? verdict);
      if (next && (rounds.isCutShort || !(softBase || plan.isRough))) return rounds.finish(next, next);
      restore();
      if (!next) return rounds.finish(result, verdict, findings);
      if (!best) {
        // An exact round has a second start, and so the last word.
        mustBeExact = true;
        continue;
      }
      if (plan.entering.length + plan.saturating.size === 0) return give(best, true);
      planner.bar(plan);
      failures++;
    }
  }
}

/** Whether a solution uses slack, as opposed to breaking only limits that have no row yet. */
function paysForViolations({ screened, settings }: GrowingScopf, result: Result): boolean {
  return (
    !settings.isScreened ||
    screened.some(({ state }) => state.softLimits.some(({ slack }) => result.value(slack) > 1e-3))
  );
}
