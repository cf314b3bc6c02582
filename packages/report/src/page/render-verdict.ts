import { isSolved } from "@nadir/model";
import { stateOf } from "../data/grid-state.ts";
import { isBestSoFar, isPlainOpf } from "../data/read-report.ts";
import type { StudyReport } from "../data/study-report.ts";
import { element, type Markup, tiles, toHtml } from "../html/elements.ts";
import { amountsOf, counted, fixedOrDash, hertz, sentences } from "../html/words.ts";

type Judgement = readonly [tone: "good" | "bad" | "unsure", headline: string];

/** In Hz. A simulation this far above a binding floor means that money is spent for nothing. */
const WASTEFUL_MARGIN = 0.02;

/** HTML for the headline, its caveats and the main numbers. */
export function renderVerdict(report: StudyReport): string {
  return toHtml(verdict(report));
}

export function verdict(report: StudyReport): Markup {
  const [tone, headline] = judge(report);
  const notes = caveats(report).map((note) => element("p", {}, note));
  return [
    element("div", `verdict ${tone}`, element("strong", {}, headline), notes),
    (isSolved(report) || isBestSoFar(report)) && numbers(report),
  ];
}

function judge(report: StudyReport): Judgement {
  const { simulated, predicted, minFrequency, violations, shed = [] } = report;
  const floor = `the ${minFrequency} Hz floor`;
  if (isBestSoFar(report)) return ["bad", `Cut short (${report.status}): the best dispatch so far`];
  if (!isSolved(report)) return ["bad", `Not solved: ${report.status}`];
  if (simulated && !simulated.holds) {
    if (simulated.lowestFrequency === undefined)
      return ["bad", `The dispatch fails: the simulation of ${simulated.contingency} reached no nadir`];
    return [
      "bad",
      `The dispatch falls ${hertz(minFrequency - simulated.lowestFrequency)} below ${floor} in simulation`,
    ];
  }
  if (report.form === "dc" || report.form === "soc")
    return ["unsure", "Solved in a simplified form, so the AC grid may not carry this dispatch"];
  if (violations.length > 0) return ["bad", "The dispatch is not secure: it breaks limits"];
  if (shed.length > 0) return ["bad", "The dispatch is not secure: it sheds load"];
  if (simulated) return ["good", `The dispatch holds ${floor} in simulation`];
  if (predicted) return ["unsure", `The dispatch is predicted to hold ${floor}, but is not simulated`];
  if (isPlainOpf(report)) return ["good", "The dispatch holds every limit before any outage"];
  return ["unsure", "Solved, with frequency neither constrained nor simulated"];
}

function caveats(report: StudyReport): string[] {
  const { predicted, simulated, refinement, islanding, coverage, minFrequency } = report;
  const isNearMiss = simulated?.holds && (simulated.lowestFrequency ?? minFrequency) < minFrequency;
  return [
    report.status === "optimal" ? report.caveat : report.message,
    isNearMiss &&
      `It is under the floor by less than the simulation's tolerance of ${simulated.tolerance} Hz.`,
    !predicted && !refinement && simulated && "There is no surrogate, so the floor had no part in the solve.",
    isSolved(report) && predicted?.price === 0 && "The floor does not bind.",
    isSolved(report) &&
      predicted &&
      simulated?.holds === false &&
      "The surrogate is too hopeful here. Refining corrects it by simulation.",
    predicted?.price &&
      (simulated?.lowestFrequency ?? 0) > minFrequency + WASTEFUL_MARGIN &&
      "The surrogate is too cautious here, so the cost of stability is overstated. Refining may find a cheaper dispatch.",
    predicted?.outsideRange.length && "The dispatch lies outside the surrogate's training range.",
    simulated &&
      simulated.runs.length > 1 &&
      predicted?.buses.some(({ contingency }) => contingency === undefined) &&
      "The surrogate does not name the outage that it predicts, so its prediction is given for none of them.",
    refinement &&
      `Refined by simulation. Rounds: ${refinement.rounds.length}; simulations: ${refinement.simulations}.`,
    report.objectiveKind === "redispatch" &&
      "With no costs, this is the least change from the stored dispatch and voltages.",
    simulated &&
      coverage?.covered > simulated.runs.length &&
      `The frequency is simulated after ${simulated.runs.length} of the outages.`,
    describeHarm(report),
    // A report that an earlier release stored has no coverage.
    isPlainOpf(report)
      ? "No outage is studied."
      : `Outages ${coverage ? `covered: ${coverage.covered}; ` : ""}skipped: ${islanding.length}.`,
  ].filter((note) => typeof note === "string");
}

function describeHarm({ violations, shed = [] }: StudyReport): string | false {
  const count = (found: readonly { contingency: string }[], verb: string): string | false => {
    const names = new Set(found.map(({ contingency }) => contingency));
    const before = names.delete("") && "before any outage";
    const places = [before, names.size > 0 && `after ${counted(names.size, "outage", "outages")}`];
    return found.length > 0 && `${verb} ${places.filter(Boolean).join(" and ")}.`;
  };
  return sentences(count(violations, "Limits break"), count(shed, "Load is shed")) || false;
}

function numbers(report: StudyReport): Markup {
  const { objective, objectiveKind, iterations, stabilityCost, predicted, simulated } = report;
  const amount = amountsOf(report);
  const entries: [string, string, string][] = [
    [
      objectiveKind === "redispatch" ? "Redispatch" : "Cost",
      amount(objective),
      report.slackCost > 0.005
        ? `with ${amount(report.slackCost)} of penalties`
        : `after ${iterations} iterations`,
    ],
  ];
  if (stabilityCost && predicted?.price)
    entries.push([
      "Cost of stability",
      amount(stabilityCost.perHour),
      `${fixedOrDash(stabilityCost.percent, 2)}% more than with no floor`,
    ]);
  if (predicted)
    entries.push(["Lowest predicted", hertz(predicted.lowestFrequency), `at bus ${predicted.lowestBus}`]);
  if (simulated?.lowestFrequency !== undefined)
    entries.push([
      "Lowest simulated",
      hertz(simulated.lowestFrequency),
      `at bus ${simulated.lowestBus}, after ${fixedOrDash(simulated.lowestAt, 1)} s`,
    ]);
  const { isAfter, branches } = stateOf(report, "any");
  const [worst] = branches;
  if (worst?.loading !== undefined)
    entries.push([
      isAfter ? "Highest loading after an outage" : "Highest loading",
      `${fixedOrDash(worst.loading, 1)}%`,
      `from bus ${worst.from} to ${worst.to}`,
    ]);
  return tiles(entries);
}
