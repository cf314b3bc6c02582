import type { Model, Variable } from "@nadir/model";
import type { Bus, Generator, Range } from "../grid/grid.ts";
import { GridError } from "../grid/grid-error.ts";
import { describeUnit } from "../grid/identify.ts";
import { addBalances, type BusBalance } from "./add-balances.ts";
import { addBranches, type BranchState, type BusPair } from "./add-branches.ts";
import type { NetworkForm, PowerVariables, StateSettings, Voltages } from "./network-form.ts";

export interface UnitState extends PowerVariables {
  readonly generator: Generator;
}

/** The variables and rows of one steady state, in per unit. Each list follows the order of `topology`. */
export interface GridState<FormVoltages extends Voltages = Voltages> extends StateSettings {
  readonly voltages: FormVoltages;
  readonly units: readonly UnitState[];
  readonly branches: readonly BranchState[];
  readonly busPairs: readonly BusPair[];
  readonly balances: readonly BusBalance[];
}

const UNLIMITED: Range = { min: Number.NEGATIVE_INFINITY, max: Number.POSITIVE_INFINITY };

export function addState<FormVoltages extends Voltages>(
  model: Model,
  form: NetworkForm<FormVoltages>,
  settings: StateSettings,
): GridState<FormVoltages> {
  const { topology, suffix, condition, enforceLimits } = settings;
  const applied = (limits: Range, name: () => string): Range => {
    if (!enforceLimits) return UNLIMITED;
    if (limits.min <= limits.max) return limits;
    throw new GridError({
      reason: `the lower limit of ${name()}, ${limits.min}, is above its upper limit, ${limits.max}`,
    });
  };
  const voltageLimitsOf = (bus: Bus): Range =>
    applied(
      condition === "normal" ? bus.voltageLimits : bus.emergencyVoltageLimits,
      () => `the ${condition} voltage at bus ${bus.number}`,
    );
  const addOutput = (generator: Generator, symbol: string, limits: Range): Variable => {
    const name = (): string => `${symbol} of ${describeUnit(generator)}${suffix}`;
    const { min, max } = applied(limits, name);
    return model.variable({ name, lower: min / topology.baseMva, upper: max / topology.baseMva, start: 0 });
  };

  const voltages = form.addVoltages(model, settings, voltageLimitsOf);
  const units = topology.generators.map((generator) => ({
    generator,
    active: addOutput(generator, "P", generator.mwLimits),
    reactive: addOutput(generator, "Q", generator.mvarLimits),
  }));
  const { branches, busPairs } = addBranches(model, settings, voltages);
  const balances = addBalances(model, settings, { voltages, units, branches });
  return { ...settings, voltages, units, branches, busPairs, balances };
}
