import { printable } from "@nadir/files";
import {
  type Outcome,
  type Prediction,
  predictedAfter,
  type Refinement,
  type RefiningRound,
  type Verification,
} from "@nadir/stability";
import {
  columns,
  count,
  duration,
  firstLines,
  fixed,
  section,
  significant,
  table,
} from "../../print/format.ts";
import { style } from "../../print/streams.ts";
import { shedBeforehand } from "./describe-security.ts";

/** What `--verify` and `--refine` add to a report. */
export interface Simulated {
  readonly simulated?: Verification | undefined;
  readonly refinement?: Refinement | undefined;
}

const NAMED_INPUTS = 3;
const FLOORS: Readonly<Record<RefiningRound["floor"], string>> = {
  none: "no floor",
  given: "given surrogate",
  refined: "refined surrogate",
};
const VERDICTS: Readonly<Record<Refinement["verdict"], string>> = {
  binding: "the dispatch just holds the floor",
  slack: "the floor is slack: the cheapest dispatch holds it anyway",
  cautious: "the dispatch holds, but did not settle at the floor",
  unreachable: "the floor cannot be met by any dispatch that was found",
  failed: "no dispatch was found that holds",
  stopped: "stopped early, with the best dispatch so far",
};
const SURROGATES: Readonly<Record<NonNullable<Refinement["surrogate"]>, string>> = {
  corrected: "the given one, with a correction fitted to the simulations",
  replaced: "refitted to the simulations, in place of the given one",
  made: "fitted to the simulations",
};

const hertz = (frequency: number | undefined): string =>
  frequency === undefined ? "none" : `${fixed(frequency, 4)} Hz`;

/** One warning, or none. */
export function describeOutsideRange(inputs: Prediction["outsideRange"]): string[] {
  if (inputs.length === 0) return [];
  const named = inputs.slice(0, NAMED_INPUTS).map(({ input, value, min, max }) => {
    const [at, from, to] = [value, min, max].map((number) => significant(number, 4));
    return `${printable(input)} is ${at}, trained on ${from} to ${to}`;
  });
  return [
    `the optimum lies outside the surrogate's training range in ${count(inputs.length, "input")}, so its prediction may be wrong: ${named.join("; ")}`,
  ];
}

/** One warning, or none, for a dispatch that only a report has simulated. */
export function describeFailure(simulated: Verification | undefined, report: string): string[] {
  if (simulated?.holds !== false) return [];
  const { lowestFrequency, minFrequency, contingency } = simulated;
  const fault =
    lowestFrequency === undefined
      ? "shows no nadir"
      : `falls ${hertz(minFrequency - lowestFrequency)} below the ${minFrequency} Hz floor`;
  return [
    `simulated for ${report}, the frequency after ${contingency} ${fault}; --refine seeks a dispatch that holds`,
  ];
}

/** A line of progress. */
export function describeRound(
  { floor, status, cost, objectiveKind, predicted, simulated, simulations }: RefiningRound,
  number: number,
): string {
  const start = `round ${number}, ${FLOORS[floor]}`;
  if (status !== "optimal" && status !== "acceptable") return `${start}: ${status}`;
  const parts = [
    objectiveKind === "cost" ? `${fixed(cost, 2)} $/h` : `redispatch ${fixed(cost, 2)}`,
    predicted !== undefined && `${hertz(predicted)} predicted`,
    simulated === undefined ? "a run failed or did not turn" : `${hertz(simulated)} simulated`,
    count(simulations, "run"),
  ];
  return `${start}: ${parts.filter(Boolean).join(", ")}`;
}

export function describeRefinement({ verdict, surrogate, rounds, simulations, seconds }: Refinement): string {
  const work = `${count(rounds.length, "round")} and ${count(simulations, "simulation")}`;
  const rows = [
    ["Outcome", VERDICTS[verdict]],
    ...(surrogate ? [["Surrogate", SURROGATES[surrogate]]] : []),
    ["Work", `${work} in ${duration(seconds.total)}, of which ${duration(seconds.simulation)} simulating`],
  ];
  return section("Refining", columns(rows, "ll"));
}

export function describeVerification(simulated: Verification, { predicted, shed }: Outcome): string {
  const lowestFirst = simulated.runs
    .map((run) => ({
      run,
      lowest: run.status === "completed" && run.turned !== false ? run.lowestFrequency : 0,
    }))
    .sort((first, second) => first.lowest - second.lowest);
  const rows = lowestFirst.map(({ run }) => [
    printable(run.contingency),
    hertz(predictedAfter(predicted, run.contingency, simulated.runs.length)),
    ...(run.status === "completed"
      ? [
          hertz(run.lowestFrequency),
          `at bus ${run.lowestBus} after ${fixed(run.lowestAt, 2)} s${run.turned === false ? ", and not turned" : ""}`,
        ]
      : ["failed", printable(run.message)]),
  ]);
  const lines = table(["Outage", "Predicted", "Simulated", ""], rows, "lrrl");
  const mw = shedBeforehand(shed);
  const proviso = mw > 0 ? `, with ${fixed(mw, 2)} MW of load shed before any outage` : "";
  return section("Lowest frequency in simulation", [
    ...firstLines(lines),
    `  ${describeVerdict(simulated)}${proviso}`,
  ]);
}

function describeVerdict({
  holds,
  lowestFrequency,
  minFrequency,
  tolerance,
  contingency,
  runs,
}: Verification): string {
  const fails = style.bold(style.red("The dispatch fails:"));
  if (lowestFrequency === undefined) {
    const isUnturned = runs.some((run) => run.contingency === contingency && run.status === "completed");
    return isUnturned
      ? `${fails} after ${printable(contingency)} the frequency reaches no nadir`
      : `${fails} the run for ${printable(contingency)} did not complete, and has no frequency`;
  }
  const lowest = `${style.bold(hertz(lowestFrequency))} simulated`;
  const floor = `the ${minFrequency} Hz floor`;
  if (!holds) return `${fails} ${lowest}, ${hertz(minFrequency - lowestFrequency)} below ${floor}`;
  const relation =
    lowestFrequency >= minFrequency ? "at or above" : `within the ${tolerance} Hz tolerance of`;
  return `${style.bold(style.green("The dispatch holds:"))} ${lowest}, ${relation} ${floor}`;
}
