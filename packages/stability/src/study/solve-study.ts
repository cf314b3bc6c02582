import { isSolved, type Result } from "@nadir/model";
import type {
  BindingLimit,
  BranchKey,
  BusResult,
  Islanding,
  OpfGrid,
  Scopf,
  ScopfSolution,
  ScopfSolveOptions,
  ShuntSetting,
  Solved,
  UnitDispatch,
  Voltages,
} from "@nadir/power";
import { readRatedFlow } from "@nadir/power/internal";
import { findOutsideRange, type OutsideRange } from "../floor/find-outside-range.ts";
import type { FrequencyFloor } from "../floor/frequency-floor.ts";
import type { Study } from "./build-study.ts";

/** What the surrogates say of a dispatch. */
export interface Prediction {
  /** In Hz, as are all frequencies. */
  readonly lowestFrequency: number;
  readonly lowestBus: number;
  readonly minFrequency: number;
  /** The $/h that raising the floor costs per Hz; 0 unless the floor binds at a solution. */
  readonly price: number;
  /** Set by `solveCase` if no dispatch meets the floor. The outcome is then infeasible, and holds the nearest one. */
  readonly isOutOfReach?: boolean;
  /** The largest difference between the model's frequencies and a plain forward pass of the network. */
  readonly gap: number;
  /** The inputs that lie outside the training range in a surrogate's metadata, farthest first. */
  readonly outsideRange: readonly OutsideRange[];
  readonly buses: readonly {
    readonly bus: number;
    readonly contingency?: string | undefined;
    readonly frequency: number;
  }[];
}

/** Plain data, ready for JSON or a worker's message. */
export interface Outcome
  extends Pick<
      Result,
      | "status"
      | "message"
      | "objective"
      | "iterations"
      | "violation"
      | "worstRows"
      | "size"
      | "method"
      | "visits"
    >,
    Pick<ScopfSolution, "seconds" | "rounds" | "violations" | "slackCost" | "shed" | "checked" | "caveat">,
    Pick<Scopf, "objectiveKind"> {
  /** How many outages the dispatch answers for, and how many are left out and listed in `islanding`. */
  readonly coverage: { readonly covered: number; readonly skipped: number };
  /** The names of the contingencies that screening put into the model. */
  readonly added: readonly string[];
  readonly islanding: readonly Islanding[];
  readonly dispatch: readonly UnitDispatch[];
  /** Before any outage, in per unit. */
  readonly voltages: readonly { readonly bus: number; readonly vm: number }[];
  /** The same buses, with their angles and prices too. */
  readonly buses: readonly BusResult[];
  /** The MW that enter each DC line in service. */
  readonly transfers: readonly (BranchKey & { readonly mw: number })[];
  /** Only if switched shunts move: their settings before any outage, and after each that is in the model. */
  readonly shunts?: readonly ShuntSetting[];
  /** Before any outage, at each branch's more loaded end, and over its voltage if the current is limited. A branch with no limit has no `rating`. */
  readonly flows: readonly (BranchKey & { readonly mva: number; readonly rating?: number })[];
  readonly predicted?: Prediction;
  /** Empty unless the study is solved, as prices mean nothing elsewhere. */
  readonly binding: readonly BindingLimit[];
}

const DEFAULT_TOLERANCE = 1e-6;
/** An interior-point solution ends this near a binding floor, in Hz. */
export const BINDING_GAP = 1e-4;

/** Solves until every contingency holds, and reads the dispatch, the prediction and what binds. */
export async function solveStudy(study: Study, options: ScopfSolveOptions = {}): Promise<Outcome> {
  const { scopf, floor, seconds: setup } = study;
  const { result, seconds, ...solution } = await scopf.solve({
    ...options,
    tolerance: options.tolerance ?? DEFAULT_TOLERANCE,
  });
  const { objective, violation, worstRows, size, method } = result;
  study.result = result;
  study.solvedGrid = scopf.gridAt(result);
  return {
    ...solution,
    objective,
    objectiveKind: scopf.objectiveKind,
    coverage: { covered: scopf.listed.length, skipped: scopf.islanding.length },
    violation,
    worstRows,
    size,
    method,
    added: solution.rounds.flatMap(({ added }) => added),
    islanding: scopf.islanding,
    seconds: { ...seconds, build: setup.build + seconds.build },
    ...readState(scopf, result),
    ...(floor && { predicted: readPrediction(floor, result) }),
    binding: isSolved(solution) ? scopf.bindingLimits(result) : [],
  };
}

/** The dispatch, voltages and flows of a SCOPF or a plain optimal power flow, before any outage. */
export function readState(
  model: Pick<OpfGrid<Voltages>, "base" | "dispatch" | "buses" | "shunts">,
  result: Solved,
): Pick<Outcome, "dispatch" | "voltages" | "buses" | "transfers" | "shunts" | "flows"> {
  const { topology, dcLines, branches, shunts } = model.base;
  const buses = model.buses(result);
  return {
    dispatch: model.dispatch(result),
    voltages: buses.map(({ bus, vm }) => ({ bus, vm })),
    buses,
    transfers: dcLines.map(({ line: { from, to, id }, transfer }) => ({
      from,
      to,
      id,
      mw: result.value(transfer) * topology.baseMva,
    })),
    ...(shunts.length > 0 && { shunts: model.shunts(result) }),
    flows: branches.map((flows) => {
      const { from, to, id, ratings } = flows.branch;
      const mva = readRatedFlow(model.base, flows, result) * topology.baseMva;
      return { from, to, id, mva, ...(Number.isFinite(ratings.normal) && { rating: ratings.normal }) };
    }),
  };
}

function readPrediction(floor: FrequencyFloor, result: Result): Prediction {
  const { minFrequency, rows, embedding } = floor;
  // Short of a solution, the output variables need not equal what the network gives.
  const frequencies = isSolved(result) ? result.value(embedding.outputs) : embedding.predict(result);
  const buses = rows.map(({ bus, contingency }, index) => ({
    bus,
    contingency,
    frequency: frequencies[index],
  }));
  const lowest = buses.reduce((least, next) => (next.frequency < least.frequency ? next : least));
  const binds = isSolved(result) && lowest.frequency - minFrequency < BINDING_GAP;
  // Nearly equal rows share the price in no fixed way; only their sum is determined.
  const price = binds ? rows.reduce((total, { row }) => total + result.dual(row), 0) : 0;
  return {
    lowestFrequency: lowest.frequency,
    lowestBus: lowest.bus,
    minFrequency,
    price,
    gap: embedding.gap(result),
    outsideRange: findOutsideRange(floor.surrogates, result),
    buses,
  };
}
