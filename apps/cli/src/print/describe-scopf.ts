import { printable } from "@nadir/files";
import { isSolved } from "@nadir/model";
import type { Case } from "@nadir/power";
import type { Outcome, Prediction } from "@nadir/scopf-study";
import { describeBinding, describeDispatch, describeGrid, verdictRows } from "./describe-grid.ts";
import { describeIslanding, describeRounds, describeViolations } from "./describe-security.ts";
import { describeSize, describeTime, type SolveSummary } from "./describe-solve.ts";
import { describeRefinement, describeVerification, type Simulated } from "./describe-verification.ts";
import { columns, count, fixed, section } from "./format.ts";
import { style } from "./streams.ts";

export interface ScopfSetting extends Pick<Case, "grid" | "contingencies"> {
  readonly caseName: string;
  readonly postOutageLimits: boolean;
  readonly isScreened: boolean;
  readonly response: string;
  readonly slackPrice: number | undefined;
  readonly surrogate?:
    | { readonly name: string; readonly parameterCount: number; readonly formulation: string }
    | undefined;
}

type Report = Outcome & SolveSummary & Simulated;

export function describeScopf(setting: ScopfSetting, outcome: Report): string {
  const { simulated, refinement } = outcome;
  // Refining can end with a whole dispatch that is not the answer.
  const solved = isSolved(outcome) || simulated !== undefined;
  return [
    section("Security-constrained optimal power flow", columns(settingRows(setting, outcome), "ll")),
    describeIslanding(outcome.islanding),
    setting.isScreened && describeRounds(outcome.rounds),
    describeDispatch(outcome.dispatch, solved),
    solved && describeBinding(outcome.binding, frequencyRows(outcome.predicted)),
    describeViolations(outcome.violations),
    refinement ? describeRefinement(refinement) : describeTime(outcome),
    describeVerdict(setting, outcome, solved),
    simulated && describeVerification(simulated, outcome.predicted),
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function settingRows(
  { caseName, grid, contingencies, postOutageLimits, response, surrogate }: ScopfSetting,
  summary: SolveSummary,
): [label: string, text: string][] {
  const limits = `voltage and unit limits ${postOutageLimits ? "held" : "lifted"} after an outage`;
  return [
    ["Grid", describeGrid(caseName, grid)],
    [
      "Outages",
      contingencies.length === 0
        ? "none"
        : `${count(contingencies.length, "contingency", "contingencies")}; ${response} response; ${limits}`,
    ],
    [
      "Surrogate",
      surrogate
        ? `${printable(surrogate.name)}: ${count(surrogate.parameterCount, "parameter")}, ${surrogate.formulation}`
        : "none, so frequency is not constrained",
    ],
    ["Model", describeSize(summary)],
  ];
}

/** Comes last, where it stays on the screen. */
function describeVerdict(setting: ScopfSetting, outcome: Report, solved: boolean): string {
  const { predicted, violations, slackCost } = outcome;
  const rows = verdictRows(outcome, solved);
  if (solved && violations.length > 0) {
    const broken = `${count(violations.length, "limit")} broken after outages`;
    rows.push(["Not secure", `${broken}; ${fixed(slackCost, 2)} $/h of the cost is for slack`]);
  }
  const remedies = [
    setting.response === "proportional" && "--response saturating lets units stop at their limits",
    setting.slackPrice === undefined && "--slack-price 1000 gives a dispatch and lists what breaks",
  ].filter((remedy) => remedy !== false);
  if (!solved && outcome.status !== "interrupted" && setting.contingencies.length > 0)
    for (const remedy of remedies) rows.push(["Hint", remedy]);
  if (predicted)
    rows.push(
      ["Lowest frequency", describePrediction(predicted, solved)],
      ["Network", describeVisits(outcome, predicted)],
    );
  return section("Result", columns(rows, "ll"));
}

function describeVisits({ method, visits }: Outcome, { gap }: Prediction): string {
  const agreement =
    gap === 0 ? "equal to a forward pass" : `within ${gap.toExponential(1)} Hz of a forward pass`;
  // In full space the network is rows of the model, and is never called.
  if (visits.values === 0) return agreement;
  const derivatives = [
    visits.gradients > 0 && count(visits.gradients, "gradient"),
    count(visits.jacobians, "Jacobian"),
    count(visits.hessians, "Hessian"),
  ].filter(Boolean);
  return `evaluated ${count(visits.values, "time")}, with ${derivatives.join(", ")} (${method}); ${agreement}`;
}

function describePrediction(
  { lowestFrequency, lowestBus, minFrequency, price }: Prediction,
  solved: boolean,
): string {
  const lowest = `${style.bold(`${fixed(lowestFrequency, 4)} Hz`)} predicted at bus ${lowestBus}`;
  if (!solved) return `${lowest} at the last iterate; the floor is ${minFrequency} Hz`;
  return `${lowest}; the ${minFrequency} Hz floor ${price > 0 ? "binds" : "does not bind"}`;
}

function frequencyRows(predicted: Prediction | undefined): string[][] {
  if (!predicted || predicted.price <= 0) return [];
  const saving = `${fixed(predicted.price / 100, 2)} $/h`;
  return [["Frequency after the outage", `≥ ${predicted.minFrequency} Hz`, saving, "per 0.01 Hz"]];
}
