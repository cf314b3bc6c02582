import { Model } from "@nadir/model";
import type { Contingency, Grid } from "../grid/grid.ts";
import { GridError } from "../grid/grid-error.ts";
import { topologyOf } from "../grid/topology.ts";
import { WarningTally } from "../grid/warning-tally.ts";
import { acPolar, type PolarVoltages } from "../opf/ac-polar.ts";
import { addCost } from "../opf/add-cost.ts";
import { addState, type GridState } from "../opf/add-state.ts";
import { type BindingLimit, findBindingLimits } from "../opf/find-binding-limits.ts";
import { readDispatch, type Solved, type UnitDispatch } from "../opf/read-dispatch.ts";
import { addContingency, type ContingencyState } from "./add-contingency.ts";

export interface ScopfOptions {
  /** Without any, the model is a plain optimal power flow. */
  readonly contingencies?: readonly Contingency[];
  /** Whether voltages and unit outputs must stay within their limits after an outage. The default is true. */
  readonly postOutageLimits?: boolean | undefined;
}

/** A model that is ready to solve, and open to more variables and rows. */
export interface Scopf {
  readonly model: Model;
  readonly base: GridState<PolarVoltages>;
  readonly contingencies: readonly ContingencyState<PolarVoltages>[];
  readonly warnings: readonly string[];
  /** The output of each unit in service before any outage, in the grid's order. */
  dispatch(result: Solved): UnitDispatch[];
  /** The limits that hold the cost up at an optimum. */
  bindingLimits(result: Solved): BindingLimit[];
}

/** Branches times states. A model of this size needs over 2 GB to solve. */
const MAX_BRANCH_STATES = 100_000;

/** Least-cost dispatch with a feasible AC steady state before and after each contingency. */
export function buildScopf(
  grid: Grid,
  { contingencies = [], postOutageLimits = true }: ScopfOptions = {},
): Scopf {
  const topology = topologyOf(grid);
  if (topology.branches.length * (contingencies.length + 1) > MAX_BRANCH_STATES) {
    const most = Math.max(0, Math.floor(MAX_BRANCH_STATES / topology.branches.length) - 1);
    throw new GridError({
      reason: `${contingencies.length} contingencies are too many for one model of this grid; the most is ${most}`,
    });
  }
  const model = new Model();
  const tally = new WarningTally();
  const base = addState(model, acPolar, {
    topology,
    suffix: "",
    condition: "normal",
    enforceLimits: true,
    omitImpliedRows: false,
  });
  model.minimize(addCost(model, base, tally));
  const context = { grid, form: acPolar, base, enforceLimits: postOutageLimits };
  const states = contingencies.map((contingency) => addContingency(model, contingency, context));

  const warnings: string[] = [];
  tally.report({ onWarning: (warning) => warnings.push(warning) });
  return {
    model,
    base,
    contingencies: states,
    warnings,
    dispatch: (result) => readDispatch(base, result),
    bindingLimits: (result) => [
      ...findBindingLimits(base, result),
      ...states.flatMap((state) =>
        findBindingLimits(state, result).map((limit) => ({ ...limit, contingency: state.contingency.name })),
      ),
    ],
  };
}
