import { WarningTally } from "@nadir/files/internal";
import { type Expression, Model, type Variable } from "@nadir/model";
import { assumeUnitLimits } from "../grid/assume-limits.ts";
import type { Grid } from "../grid/grid.ts";
import type { GridRules } from "../grid/rules.ts";
import { topologyOf, withRules } from "../grid/topology.ts";
import { acPolar, type PolarVoltages } from "./forms/ac-polar.ts";
import { type FormName, resolveForm, type VoltagesOf } from "./forms/forms.ts";
import type { NetworkForm, Voltages } from "./forms/network-form.ts";
import { addObjective, type ObjectiveKind } from "./objective/add-objective.ts";
import { type BindingLimit, findBindingLimits } from "./results/find-binding-limits.ts";
import { type BusResult, readBusResults } from "./results/read-bus-results.ts";
import { readDispatch, type UnitDispatch } from "./results/read-dispatch.ts";
import { readGrid } from "./results/read-grid.ts";
import { readShunts, type ShuntSetting } from "./results/read-shunts.ts";
import type { Solved } from "./results/solved.ts";
import { addState, type GridState } from "./state/add-state.ts";
import { startAtStored } from "./state/stored-state.ts";

/** How an optimal power flow is formulated. */
export interface OpfOptions<Form extends FormName | NetworkForm = FormName | NetworkForm> extends GridRules {
  /** The network's equations. The default is "acp". */
  readonly form?: Form | undefined;
}

/** One grid's part of a model. */
export interface OpfGrid<FormVoltages extends Voltages = PolarVoltages> {
  readonly base: GridState<FormVoltages>;
  /** The dispatch's cost in $/h, or its change from the stored one. */
  readonly cost: Expression;
  readonly objectiveKind: ObjectiveKind;
  readonly warnings: readonly string[];
  /** The output of each unit in service, in the grid's order. */
  dispatch(result: Solved): UnitDispatch[];
  /** The voltage and price at each bus in service. */
  buses(result: Solved): BusResult[];
  /** The setting of each switched shunt that moves. */
  shunts(result: Solved): ShuntSetting[];
  /** The grid with a solution as its stored state. In an exact form, its power flow gives that solution. */
  gridAt(result: Solved): Grid;
  /** The limits that hold the cost up at an optimum. */
  bindingLimits(result: Solved): BindingLimit[];
}

/** A model that minimizes `cost`. It is ready to solve, and open to more variables, rows and networks. */
export interface Opf<FormVoltages extends Voltages = PolarVoltages> extends OpfGrid<FormVoltages> {
  readonly model: Model;
  /** Adds another grid in the same form, such as the next hour's. The objective stays as it is. */
  addGrid(grid: Grid, options: { readonly name: string }): OpfGrid<FormVoltages>;
}

/** Least-cost dispatch with a feasible steady state. */
export function buildOpf<Form extends FormName | NetworkForm = "acp">(
  grid: Grid,
  options?: OpfOptions<Form>,
): Opf<VoltagesOf<Form>>;
export function buildOpf(grid: Grid, { form = "acp", ...rules }: OpfOptions = {}): Opf<Voltages> {
  const model = new Model();
  const equations = resolveForm(form);
  const network = addGrid(model, grid, equations, rules, "");
  model.minimize(network.cost);
  return {
    ...network,
    model,
    addGrid: (other, { name }) => addGrid(model, other, equations, rules, ` in ${name}`),
  };
}

function addGrid(
  model: Model,
  grid: Grid,
  form: NetworkForm,
  rules: GridRules,
  suffix: string,
): OpfGrid<Voltages> {
  const tally = new WarningTally();
  const topology = assumeUnitLimits(grid, withRules(topologyOf(grid, tally), rules, tally), tally);
  const base = addState(model, form, {
    topology,
    suffix,
    condition: "normal",
    enforceLimits: true,
    omitImpliedRows: true,
  });
  for (const { active, reactive } of base.units) {
    startMidway(active);
    startMidway(reactive);
  }
  const { cost, objectiveKind } = addObjective(model, base, tally);
  if (objectiveKind === "redispatch" && form === acPolar) startAtStored(base as GridState<PolarVoltages>);
  return {
    base,
    cost,
    objectiveKind,
    warnings: tally.summarize(),
    gridAt: (result) => readGrid(grid, base, result),
    dispatch: (result) => readDispatch(base, result),
    buses: (result) => readBusResults(base, result),
    shunts: (result) => readShunts(base, result),
    bindingLimits: (result) => findBindingLimits(base, result),
  };
}

/** Starts a variable between its bounds. A start at zero often lies on a bound, where the first steps are short. */
function startMidway(variable: Variable): void {
  const middle = (variable.lower + variable.upper) / 2;
  if (Number.isFinite(middle)) variable.start = middle;
}
