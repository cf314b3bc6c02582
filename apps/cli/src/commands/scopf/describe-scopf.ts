import { printable } from "@nadir/files";
import { isSolved } from "@nadir/model";
import type { Case, GridRules } from "@nadir/power";
import type { Outcome, Prediction } from "@nadir/stability";
import {
  amount,
  describeBinding,
  describeBuses,
  describeDispatch,
  describeGrid,
  ruleRows,
  verdictRows,
} from "../../grid/describe-grid.ts";
import { columns, count, fixed, section } from "../../print/format.ts";
import { style } from "../../print/streams.ts";
import { describeSize, describeTime, type SolveSummary } from "../../solver/describe-solve.ts";
import {
  describeCoverage,
  describeIslanding,
  describeRounds,
  describeShed,
  describeUnchecked,
  describeViolations,
} from "./describe-security.ts";
import { describeRefinement, describeVerification, type Simulated } from "./describe-verification.ts";

export interface ScopfSetting extends Pick<Case, "grid" | "contingencies"> {
  readonly caseName: string;
  readonly postOutageLimits: boolean;
  readonly rules: GridRules;
  readonly isScreened: boolean;
  readonly response: string;
  readonly surrogate?:
    | { readonly name: string; readonly parameterCount: number; readonly formulation: string }
    | undefined;
}

interface Advice {
  readonly costOfStability: number | undefined;
  readonly hints: readonly string[];
}

type Report = Outcome & SolveSummary & Simulated & Advice;

/** Of a longer list, only the largest are shown. */
const LISTED_UNITS = 60;

export function describeScopf(setting: ScopfSetting, outcome: Report): string {
  const { simulated, refinement } = outcome;
  // A floor that is out of reach leaves a whole dispatch that is not the answer.
  const isBestSoFar = !isSolved(outcome) && outcome.checked !== undefined;
  const solved =
    isSolved(outcome) || isBestSoFar || simulated !== undefined || outcome.predicted?.isOutOfReach === true;
  // Short of the floor, prices are mostly those of the shortfall.
  const hasPrices = solved && !isBestSoFar && outcome.status !== "infeasible";
  return [
    section("Security-constrained optimal power flow", columns(settingRows(setting, outcome), "ll")),
    describeIslanding(outcome.islanding),
    setting.isScreened && describeRounds(outcome.rounds),
    describeDispatch(outcome.dispatch, solved, LISTED_UNITS),
    hasPrices && describeBuses(outcome),
    hasPrices && describeBinding(outcome, frequencyRows(outcome)),
    describeViolations(outcome.violations),
    describeShed(outcome.shed),
    refinement ? describeRefinement(refinement) : describeTime(outcome),
    describeVerdict(outcome, solved),
    simulated && describeVerification(simulated, outcome),
    isBestSoFar && outcome.checked === 0
      ? describeUnchecked(outcome.coverage)
      : describeCoverage(outcome.coverage, simulated?.runs.length),
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function settingRows(
  { caseName, grid, contingencies, postOutageLimits, response, rules, surrogate }: ScopfSetting,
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
    ...ruleRows(rules),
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
function describeVerdict(outcome: Report, solved: boolean): string {
  const { predicted, violations, shed, slackCost, costOfStability, objectiveKind, hints } = outcome;
  const rows = verdictRows(outcome, solved);
  const faults = [
    violations.length > 0 && `${count(violations.length, "limit")} broken`,
    shed.length > 0 && `load shed in ${count(shed.length, "place")}`,
  ].filter(Boolean);
  if (solved && faults.length > 0)
    rows.push([
      "Not secure",
      `${faults.join(" and ")}; ${amount(slackCost, objectiveKind)} of the objective is for slack`,
    ]);
  if (solved && outcome.caveat) rows.push(["Caveat", outcome.caveat]);
  if (predicted && costOfStability !== undefined)
    rows.push(["Cost of stability", `${amount(costOfStability, objectiveKind)} more than with no floor`]);
  for (const hint of hints) rows.push(["Hint", hint]);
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
  const shortfall = minFrequency - lowestFrequency;
  if (shortfall >= 1e-4) return `${lowest}, ${fixed(shortfall, 4)} Hz short of the ${minFrequency} Hz floor`;
  return `${lowest}; the ${minFrequency} Hz floor ${price > 0 ? "binds" : "does not bind"}`;
}

function frequencyRows({ predicted, objectiveKind }: Outcome): string[][] {
  if (!predicted || predicted.price <= 0) return [];
  const saving = amount(predicted.price / 100, objectiveKind);
  return [["Frequency after the outage", `≥ ${predicted.minFrequency} Hz`, saving, "per 0.01 Hz"]];
}
