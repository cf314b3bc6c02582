import { type Expression, Model, type Variable } from "@nadir/model";
import type { Grid } from "../grid/grid.ts";
import { topologyOf } from "../grid/topology.ts";
import { WarningTally } from "../grid/warning-tally.ts";
import type { PolarVoltages } from "./ac-polar.ts";
import { addCost } from "./add-cost.ts";
import { addState, type GridState } from "./add-state.ts";
import { type BindingLimit, findBindingLimits } from "./find-binding-limits.ts";
import { type FormName, resolveForm, type VoltagesOf } from "./forms.ts";
import type { NetworkForm, Voltages } from "./network-form.ts";
import { type BusResult, readBusResults } from "./read-bus-results.ts";
import { readDispatch, type Solved, type UnitDispatch } from "./read-dispatch.ts";

export interface OpfOptions<Form extends FormName | NetworkForm = FormName | NetworkForm> {
  /** The network's equations. The default is "acp". */
  readonly form?: Form | undefined;
}

/** A model that is ready to solve, and open to more variables and rows. */
export interface Opf<FormVoltages extends Voltages = PolarVoltages> {
  readonly model: Model;
  readonly base: GridState<FormVoltages>;
  /** The dispatch's cost in $/h, which the model minimizes. */
  readonly cost: Expression;
  readonly warnings: readonly string[];
  /** The output of each unit in service, in the grid's order. */
  dispatch(result: Solved): UnitDispatch[];
  /** The voltage and price at each bus in service. */
  buses(result: Solved): BusResult[];
  /** The limits that hold the cost up at an optimum. */
  bindingLimits(result: Solved): BindingLimit[];
}

/** Least-cost dispatch with a feasible steady state. */
export function buildOpf<Form extends FormName | NetworkForm = "acp">(
  grid: Grid,
  options?: OpfOptions<Form>,
): Opf<VoltagesOf<Form>>;
export function buildOpf(grid: Grid, { form = "acp" }: OpfOptions = {}): Opf<Voltages> {
  const model = new Model();
  const tally = new WarningTally();
  const topology = topologyOf(grid, tally);
  const base = addState(model, resolveForm(form), {
    topology,
    suffix: "",
    condition: "normal",
    enforceLimits: true,
    omitImpliedRows: true,
  });
  for (const { active, reactive } of base.units) {
    startMidway(active);
    startMidway(reactive);
  }
  const cost = addCost(model, base, tally);
  model.minimize(cost);
  const warnings: string[] = [];
  tally.report({ onWarning: (warning) => warnings.push(warning) });
  return {
    model,
    base,
    cost,
    warnings,
    dispatch: (result) => readDispatch(base, result),
    buses: (result) => readBusResults(base, result),
    bindingLimits: (result) => findBindingLimits(base, result),
  };
}

/** From zero, a start would lie against a bound, and the first steps would be short. */
function startMidway(variable: Variable): void {
  const middle = (variable.lower + variable.upper) / 2;
  if (Number.isFinite(middle)) variable.start = middle;
}
