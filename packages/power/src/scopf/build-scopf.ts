import { WarningTally } from "@nadir/files/internal";
import { add, Model, type Result } from "@nadir/model";
import { assumeRatings, assumeUnitLimits } from "../grid/assume-limits.ts";
import type { Contingency, Grid } from "../grid/grid.ts";
import { shedLoads } from "../grid/loads.ts";
import type { GridRules } from "../grid/rules.ts";
import { topologyOf, withRules } from "../grid/topology.ts";
import { acPolar, type PolarVoltages } from "../opf/forms/ac-polar.ts";
import type { StateSettings } from "../opf/forms/network-form.ts";
import { addObjective, type ObjectiveKind } from "../opf/objective/add-objective.ts";
import { type BindingLimit, findBindingLimits } from "../opf/results/find-binding-limits.ts";
import { type BusResult, readBusResults } from "../opf/results/read-bus-results.ts";
import { readDispatch, type UnitDispatch } from "../opf/results/read-dispatch.ts";
import { readGrid } from "../opf/results/read-grid.ts";
import { readShunts, type ShuntSetting } from "../opf/results/read-shunts.ts";
import type { Solved } from "../opf/results/solved.ts";
import { addState, type GridState } from "../opf/state/add-state.ts";
import { startAtStored } from "../opf/state/stored-state.ts";
import type { ContingencyState } from "./model/add-contingency.ts";
import { findBindingSoftLimits } from "./model/add-soft-limits.ts";
import { GrowingScopf } from "./model/growing-scopf.ts";
import { readShedding } from "./model/shedding.ts";
import { SHEDDING_PRICE, SoftBase } from "./model/soft-base.ts";
import { listOutages } from "./outages/list-outages.ts";
import type { Islanding, OutageResponse } from "./outages/outage.ts";
import type { ScopfSolveOptions } from "./rounds/progress.ts";
import type { ScopfSolution } from "./rounds/rounds.ts";
import { solveInRounds } from "./rounds/solve-in-rounds.ts";
import {
  type AfterOutage,
  type AfterOutages,
  type AfterOutagesOptions,
  afterOutage,
  afterOutages,
} from "./screening/after-outages.ts";

/** The contingencies, and what must hold after each. */
export interface ScopfOptions extends GridRules {
  /** "units" is the loss of each unit, and "n-1" adds each branch. Without any, the model is a plain optimal power flow. */
  readonly contingencies?: readonly Contingency[] | "n-1" | "units" | undefined;
  /**
   * Always gives a dispatch, and lists what breaks or is shed. The response saturates, every limit is soft, and outages
   * that cut off load are solved on what remains. Rows that are added to the model stay hard.
   */
  readonly bestEffort?: boolean | undefined;
  /** Whether voltages and unit outputs must stay within their limits after an outage. The default is true. */
  readonly postOutageLimits?: boolean | undefined;
  /** The default is "proportional". */
  readonly response?: OutageResponse | undefined;
  /** Lets limits break after an outage, at this many $/h for each MW, Mvar or MVA. */
  readonly slackPrice?: number | undefined;
  /** Whether contingencies enter the model only once they are violated. By default, those of a long list do. */
  readonly screen?: boolean | undefined;
  /**
   * Makes screened states a fifth as large. Their flows are then expressions, which can be read and put in rows but have
   * no bounds or duals, and they have no `busPairs`. The default is `bestEffort`.
   */
  readonly compactStates?: boolean | undefined;
}

/** A model that is open to more variables and rows. */
export interface Scopf {
  readonly model: Model;
  readonly base: GridState<PolarVoltages>;
  /** The states that are in the model so far. */
  readonly contingencies: readonly ContingencyState[];
  /** If so, `model.solve` knows only of the contingencies that `solve` has added. */
  readonly isScreened: boolean;
  readonly objectiveKind: ObjectiveKind;
  /** The contingencies that are to hold, in the model or not. Their `generators` include the units that they cut off. */
  readonly listed: readonly Contingency[];
  /** Those of them that lose a unit, or cut off a DC line or a negative load, so that the frequency may fall. */
  readonly supplyLosses: readonly Contingency[];
  /** The contingencies that are skipped. */
  readonly islanding: readonly Islanding[];
  readonly warnings: readonly string[];
  /** Solves until every contingency holds. The options' limits cover all rounds together. */
  solve(options?: ScopfSolveOptions): Promise<ScopfSolution>;
  /** The output of each unit in service before any outage, in the grid's order. */
  dispatch(result: Solved): UnitDispatch[];
  /** The voltage and price at each bus in service, before any outage. */
  buses(result: Solved): BusResult[];
  /** The settings of the shunts that move: before any outage, and after each in the model. Other outages keep the first. */
  shunts(result: Solved): ShuntSetting[];
  /** The grid with a solution as its stored state, less the load that is shed before any outage. */
  gridAt(result: Solved): Grid;
  /** The limits that hold the cost up at an optimum. */
  bindingLimits(result: Solved): BindingLimit[];
  /** Each branch's worst loading and each bus's extreme voltages over the power flows of all that are `listed`. */
  afterOutages(result: Solved, options?: AfterOutagesOptions): Promise<AfterOutages>;
  /** The loadings and voltages in the power flow of the one of `listed` that has this name. */
  afterOutage(result: Solved, contingency: string): AfterOutage;
}

/** Branches times contingencies. Up to here, one solve of everything is about as quick as several rounds. */
const MAX_UNSCREENED_SIZE = 2000;
/** In $/h per MW. Screened limits are always soft: leftover slack shows infeasibility sooner than the solver can. */
const ELASTIC_PRICES = {
  proportional: 1e4,
  // A higher price would distort the dispatch to keep units off limits at which they are allowed to saturate.
  saturating: 1e3,
};

/** Least-cost dispatch with a feasible AC steady state before and after each contingency. */
export function buildScopf(grid: Grid, options: ScopfOptions = {}): Scopf {
  const { contingencies = [], postOutageLimits = true, bestEffort = false } = options;
  const response = bestEffort ? "saturating" : (options.response ?? "proportional");
  const slackPrice = options.slackPrice ?? (bestEffort ? ELASTIC_PRICES.saturating : undefined);
  if (slackPrice !== undefined && !(slackPrice > 0 && Number.isFinite(slackPrice)))
    throw new RangeError(`slackPrice must be a finite number above zero, not ${slackPrice}`);
  const tally = new WarningTally();
  const limited = assumeUnitLimits(grid, withRules(topologyOf(grid, tally), options, tally), tally);
  const topology = contingencies.length > 0 ? assumeRatings(limited, tally) : limited;
  const model = new Model();
  const { baseMva } = topology;
  // A low `slackPrice` must not make shedding cheap, so the price of shedding has a floor.
  const lastResortPrice = Math.max(slackPrice ?? 0, ELASTIC_PRICES.saturating) * baseMva;
  const normal: StateSettings = {
    topology,
    suffix: "",
    condition: "normal",
    enforceLimits: true,
    omitImpliedRows: false,
  };
  const softBase = bestEffort ? new SoftBase(model, normal, lastResortPrice) : undefined;
  const base = softBase?.state ?? addState(model, acPolar, normal);
  const { cost, objectiveKind } = addObjective(model, base, tally);
  model.minimize(softBase ? add(model.objective, cost) : cost);
  if (objectiveKind === "redispatch" || bestEffort) startAtStored(base);

  const { listed, supplyLosses, islanding } = listOutages(
    grid,
    topology,
    { contingencies, bestEffort },
    tally,
  );
  const saturates = response === "saturating";
  const isLong = listed.length > 1 && listed.length * topology.branches.length > MAX_UNSCREENED_SIZE;
  const isScreened = saturates || (options.screen ?? isLong);
  const perUnitPrice = (slackPrice ?? (isScreened ? ELASTIC_PRICES[response] : 0)) * baseMva;
  const growing = new GrowingScopf(model, grid, listed, {
    base,
    softBase,
    enforceLimits: postOutageLimits,
    slackPrice: perUnitPrice,
    sheddingPrice: SHEDDING_PRICE * lastResortPrice,
    saturates,
    isScreened,
    isCompact: isScreened && (options.compactStates ?? bestEffort),
  });
  const { states } = growing;

  const bindingAfter = (state: ContingencyState, result: Solved): BindingLimit[] => {
    // A unit that may saturate is not held back by its limits.
    const softLimits = state.softLimits.filter(
      ({ kind, slack }) =>
        !(saturates && kind.endsWith("power")) &&
        slack.index < ((result as Partial<Result>).x?.length ?? Infinity),
    );
    return [
      ...(isScreened ? [] : findBindingLimits(state, result)),
      ...findBindingSoftLimits(softLimits, topology, result, perUnitPrice),
    ].map((limit) => ({ ...limit, contingency: state.contingency.name }));
  };
  return {
    model,
    base,
    contingencies: states,
    isScreened,
    objectiveKind,
    listed,
    supplyLosses,
    islanding,
    warnings: tally.summarize(),
    solve: (solveOptions = {}) => solveInRounds(growing, solveOptions, slackPrice !== undefined),
    dispatch: (result) => readDispatch(base, result),
    buses: (result) => readBusResults(base, result, states),
    shunts: (result) => [
      ...readShunts(base, result),
      ...listed.flatMap((contingency) => {
        const state = growing.stateAt(contingency, result);
        return state ? readShunts(state, result, contingency.name) : [];
      }),
    ],
    gridAt: (result) => ({
      ...readGrid(grid, base, result),
      loads: shedLoads(grid.loads, readShedding(softBase?.shedding ?? [], result, baseMva)),
    }),
    afterOutages: (result, viewOptions) => afterOutages(growing, result, viewOptions),
    afterOutage: (result, contingency) => afterOutage(growing, result, contingency),
    bindingLimits: (result) => [
      ...findBindingLimits(base, result),
      ...(softBase?.bindingLimits(result) ?? []),
      ...states.flatMap((state) => bindingAfter(state, result)),
    ],
  };
}
