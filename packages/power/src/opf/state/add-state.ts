import type { Model, Variable } from "@nadir/model";
import type { Bus, Generator, Range } from "../../grid/grid.ts";
import { describeUnit } from "../../grid/identify.ts";
import type {
  NetworkForm,
  PowerVariables,
  StateContext,
  StateSettings,
  Voltages,
} from "../forms/network-form.ts";
import { addBalances, type BusBalance, type ShedShare } from "./add-balances.ts";
import { addBranches, type BranchState } from "./add-branches.ts";
import { addDcLines, type DcLineState } from "./add-dc-lines.ts";
import { addPowerVariable, appliedLimits } from "./add-power-variable.ts";
import { addShunts, type ShuntState } from "./add-shunts.ts";
import type { BusPair } from "./couple-buses.ts";

/** The output of one unit in one state. */
export interface UnitState extends PowerVariables {
  readonly generator: Generator;
}

/** The variables and rows of one steady state, in per unit. Each list follows the order of `topology`. */
export interface GridState<FormVoltages extends Voltages = Voltages> extends StateSettings {
  readonly form: NetworkForm<FormVoltages>;
  readonly voltages: FormVoltages;
  readonly units: readonly UnitState[];
  readonly branches: readonly BranchState[];
  readonly busPairs: readonly BusPair[];
  readonly dcLines: readonly DcLineState[];
  /** Only those that move. */
  readonly shunts: readonly ShuntState[];
  readonly balances: readonly BusBalance[];
  readonly shedding: readonly ShedShare[];
}

export function addState<FormVoltages extends Voltages>(
  model: Model,
  form: NetworkForm<FormVoltages>,
  settings: StateSettings,
  shedding: readonly ShedShare[] = [],
  addFlows: (
    model: Model,
    context: StateContext,
    voltages: FormVoltages,
  ) => ReturnType<typeof addBranches> = addBranches,
): GridState<FormVoltages> {
  const { topology, suffix, condition } = settings;
  const voltageLimitsOf = (bus: Bus): Range =>
    appliedLimits(
      settings,
      condition === "normal" ? bus.voltageLimits : bus.emergencyVoltageLimits,
      () => `the ${condition} voltage at bus ${bus.number}`,
    );
  const addOutput = (generator: Generator, symbol: string, limits: Range): Variable =>
    addPowerVariable(model, settings, limits, () => `${symbol} of ${describeUnit(generator)}${suffix}`);

  const voltages = form.addVoltages(model, settings, voltageLimitsOf);
  const noReactivePower = form.hasReactivePower
    ? undefined
    : model.variable({ name: `reactive power${suffix}`, lower: 0, upper: 0 });
  const context = { ...settings, form, voltageLimitsOf, noReactivePower };
  const units = topology.generators.map((generator) => ({
    generator,
    active: addOutput(generator, "P", generator.mwLimits),
    reactive: noReactivePower ?? addOutput(generator, "Q", generator.mvarLimits),
  }));
  const { branches, busPairs } = addFlows(model, context, voltages);
  const dcLines = addDcLines(model, context);
  const shunts = addShunts(model, context);
  const balances = addBalances(model, context, { voltages, units, branches, dcLines, shunts, shedding });
  return { ...settings, form, voltages, units, branches, busPairs, dcLines, shunts, balances, shedding };
}
