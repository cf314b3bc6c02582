import { isSolved, type Result, type SolveOptions } from "@nadir/model";
import { findSwitches, hasStalled, saveModes, setMode } from "../model/control.ts";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import { findViolations, TOLERANCE, worstFirst } from "../screening/find-violations.ts";
import { flowOutages } from "../screening/flow-outages.ts";
import { readOperatingPoint, startFrom } from "../screening/operating-point.ts";
import { screenContingencies } from "../screening/screen-contingencies.ts";
import { chooseBatch } from "./choose-batch.ts";
import {
  type Findings,
  REFINING_ITERATIONS,
  RESTART,
  Rounds,
  type ScopfSolution,
  type Verdict,
} from "./rounds.ts";
import { isOverdrawn, saturateAs } from "./saturate.ts";

/** The largest model, in branches times states. One of this size needs over 2 GB to solve. */
const MAX_BRANCH_STATES = 100_000;
const INSECURE: Verdict = { status: "infeasible", message: "No dispatch was found that holds every limit." };

/** Solves, adds the contingencies that power flows show to be violated, and repeats from the last solution. */
export async function solveInRounds(
  scopf: GrowingScopf,
  options: SolveOptions,
  allowsViolations: boolean,
): Promise<ScopfSolution> {
  const { model, states, settings } = scopf;
  const rounds = new Rounds(model, options);
  /** The solution that the last round set out to refine. */
  let refined: Result | undefined;
  /** Takes back the last switches, and gives the answer from before them. */
  let retreat: (() => ScopfSolution) | undefined;

  for (let next: SolveOptions = {}; ; ) {
    const result = await rounds.solve(next);
    if (!isSolved(result)) {
      const isCutShort = rounds.interruption || rounds.iterationsLeft === 0;
      return retreat && !isCutShort ? retreat() : rounds.finish(result, result);
    }
    const findings = readFindings(scopf, result);
    const isExcused = allowsViolations && findings.violations.every(({ contingency }) => contingency !== "");
    const verdict = isExcused || findings.violations.length === 0 ? result : INSECURE;
    const finish = (final: Verdict = verdict): ScopfSolution => rounds.finish(result, final, findings);
    // Adding contingencies cannot remove a violation inside the model; only switching controls can.
    if (verdict === INSECURE && !settings.saturates) return finish();

    const room = Math.floor(MAX_BRANCH_STATES / settings.base.branches.length) - 1 - states.length;
    const screening = await screenContingencies(scopf, result, rounds);
    if (!screening) return finish(rounds.interruption);
    const [violated, worst] = [screening.length, chooseBatch(scopf, screening)];
    const round = rounds.last;
    round.violated = violated;
    if (violated > 0 && room <= 0) {
      const message = `The model is full with ${states.length} contingencies, and ${violated} more are violated.`;
      return finish({ status: "failed", message });
    }
    // A saturated control restricts the dispatch, so controls are saturated only once no outage is left to add.
    const suspects = violated > 0 ? [] : states.filter((state) => isOverdrawn(state, result));
    const flowOf = flowOutages(settings, result);
    const overdrawn = suspects.flatMap((state) => {
      const flow = flowOf(scopf.outageOf(state.contingency));
      return flow ? { state, flow } : [];
    });
    const holds = violated === 0 && overdrawn.length === 0;
    // Switching waits until everything holds, so that there is an answer to return to.
    const switches = holds && !hasStalled(refined, result) ? findSwitches(states, result) : [];
    if (holds && switches.length === 0) return finish();
    const restoreModes = saveModes(states);
    const restore = (): ScopfSolution => {
      restoreModes();
      return finish();
    };
    refined = holds ? result : undefined;
    retreat = violated === 0 ? restore : undefined;

    rounds.time("build", () => {
      startFrom(model, result);
      for (const { control, mode } of switches) setMode(control, mode);
      round.switched = switches.length;
      for (const { state, flow } of overdrawn) round.switched += saturateAs(state, flow);
      for (const outage of worst.slice(0, room)) {
        scopf.add(outage, flowOf(outage));
        round.added.push(outage.contingency.name);
      }
    });
    next = holds ? { warmStart: result, maxIterations: REFINING_ITERATIONS } : RESTART;
  }
}

/** Hard limits are checked too where a loose tolerance has let the solver stop outside its rows. */
function readFindings(scopf: GrowingScopf, result: Result): Findings {
  const { base, enforceLimits, slackPrice } = scopf.settings;
  const isLoose = result.violation > TOLERANCE;
  const violations = [
    ...(isLoose ? findViolations(base, readOperatingPoint(base, result), true) : []),
    ...(isLoose || slackPrice > 0 ? scopf.states : []).flatMap((state) =>
      findViolations(state, readOperatingPoint(state, result), enforceLimits),
    ),
  ];
  return { violations: violations.sort(worstFirst), shed: [], slackCost: scopf.slackCost(result) };
}
