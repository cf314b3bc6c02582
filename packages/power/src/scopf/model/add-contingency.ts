import { dot, type Model, sub, type Variable } from "@nadir/model";
import type { Contingency, Range } from "../../grid/grid.ts";
import { describeDcLine, describeUnit } from "../../grid/identify.ts";
import { positionOf } from "../../grid/topology.ts";
import { acPolar, type PolarVoltages } from "../../opf/forms/ac-polar.ts";
import type { StateSettings } from "../../opf/forms/network-form.ts";
import { addState, type GridState } from "../../opf/state/add-state.ts";
import { substituteBranches } from "../../opf/state/substitute-branches.ts";
import type { Outage } from "../outages/outage.ts";
import { addSoftLimits, type LimitKind, type SoftLimit, withoutBranchLimits } from "./add-soft-limits.ts";
import type { Control } from "./control.ts";
import { addShedding, type Sheddable } from "./shedding.ts";
import type { SoftBase } from "./soft-base.ts";

/** The steady state after an outage. `compactStates` says what a compact one lacks. */
export interface ContingencyState extends GridState<PolarVoltages> {
  readonly contingency: Contingency;
  /** δ: each responding unit raises its output by its participation factor times this. */
  readonly response: Variable;
  /** @internal One for each island. `response` is that of the first which the outage strikes. */
  readonly responses: readonly Variable[];
  /** @internal Empty unless slack is priced. */
  readonly softLimits: SoftLimit[];
  /** @internal Empty but for a best effort. */
  readonly shedding: readonly Sheddable[];
  /** @internal The controls that may saturate; empty under proportional response. */
  readonly controls: readonly Control[];
}

export interface ContingencySettings {
  readonly base: GridState<PolarVoltages>;
  readonly enforceLimits: boolean;
  /** Only for a best effort. */
  readonly softBase: SoftBase | undefined;
  /** In $/h per per-unit. At 0, the limits are hard. */
  readonly slackPrice: number;
  readonly sheddingPrice: number;
  readonly saturates: boolean;
  /** If so, states are built with no limits, and get those that they need later. */
  readonly isScreened: boolean;
  /** Whether flows are expressions. Only if screened. */
  readonly isCompact: boolean;
}

/**
 * Adds the steady state after an outage, and ties it to the base state through the units' controls.
 * No control is saturated yet.
 */
export function addContingency(
  model: Model,
  outage: Outage,
  { base, softBase, enforceLimits, slackPrice, saturates, isScreened, isCompact }: ContingencySettings,
): ContingencyState {
  const { contingency, topology } = outage;
  const suffix = ` after ${contingency.name}`;
  const isSoft = slackPrice > 0;
  const softKinds: LimitKind[] = enforceLimits
    ? ["rating", "voltage", "active-power", "reactive-power"]
    : ["rating"];
  const shedding = softBase ? addShedding(model, topology, suffix, softBase.shedding) : [];
  const settings: StateSettings = {
    topology: isSoft ? withoutBranchLimits(topology, isScreened ? ["rating", "angle"] : softKinds) : topology,
    suffix,
    condition: "emergency",
    enforceLimits: enforceLimits && !isSoft,
    omitImpliedRows: base.omitImpliedRows,
  };
  const addFlows = isCompact ? substituteBranches : undefined;
  const state = { ...addState(model, acPolar, settings, shedding, addFlows), topology };
  const responses = topology.references.map(({ number }, island) =>
    model.variable({
      name: `response${island === outage.struckIsland ? "" : ` around bus ${number}`}${suffix}`,
    }),
  );

  const controls: Control[] = [];
  const output = (variable: Variable, { min, max }: Range) => ({
    variable,
    min: min / topology.baseMva,
    max: max / topology.baseMva,
  });

  const plants = new Map<number, Control["outputs"]>();
  const join = (bus: number, reactive: Variable, limits: Range) =>
    plants.set(bus, [...(plants.get(bus) ?? []), output(reactive, limits)]);
  let baseIndex = 0;
  for (const [index, unit] of state.units.entries()) {
    const { generator, active } = unit;
    join(generator.bus, unit.reactive, generator.mvarLimits);
    // The surviving units keep the base state's order.
    while (base.units[baseIndex].generator !== generator) baseIndex++;
    const share = outage.shares[index];
    const response = responses[outage.islandOf(generator.bus)];
    const mismatch = dot([1, -1, -share], [active, base.units[baseIndex].active, response]);
    const name = (): string => `response of ${describeUnit(generator)}${suffix}`;
    const error = model.constrain(mismatch, { equals: 0, name });
    const outputs = [output(active, generator.mwLimits)];
    if (saturates && share > 0)
      controls.push({ error, outputs, errorIn: ({ responseErrors }) => responseErrors[index] });
  }
  for (const { line, transfer, converters } of state.dcLines) {
    const before = base.dcLines[base.topology.dcLines.indexOf(line)];
    for (const { bus, converter, reactive } of converters) {
      // A converter cannot be overloaded, so its limits are hard in every state.
      const { min, max } = output(reactive, converter.mvarLimits);
      Object.assign(reactive, { lower: min, upper: max });
      if (min < max) join(bus, reactive, converter.mvarLimits);
    }
    const name = (): string => `schedule of ${describeDcLine(line)}${suffix}`;
    model.constrain(sub(transfer, before.transfer), { equals: 0, name });
  }
  for (const [bus, outputs] of plants) {
    const position = positionOf(topology, bus);
    const change = sub(
      state.voltages.magnitudes[position],
      base.voltages.magnitudes[positionOf(base.topology, bus)],
    );
    const error = model.constrain(change, {
      equals: 0,
      name: () => `voltage control at bus ${bus}${suffix}`,
    });
    if (saturates) controls.push({ error, outputs, errorIn: ({ voltageErrors }) => voltageErrors[position] });
  }
  const softLimits = isSoft && !isScreened ? addSoftLimits(model, state, softKinds) : [];
  const response = responses[outage.struckIsland];
  return { ...state, contingency, response, responses, softLimits, shedding, controls };
}
