import { dot, type Model, sub, type Variable } from "@nadir/model";
import type { Contingency, Generator, Grid } from "../grid/grid.ts";
import { GridError } from "../grid/grid-error.ts";
import { describeDcLine, describeUnit } from "../grid/identify.ts";
import { applyOutage, positionOf } from "../grid/topology.ts";
import { addState, type GridState } from "../opf/add-state.ts";
import type { NetworkForm, Voltages } from "../opf/network-form.ts";

export interface ContingencyState<FormVoltages extends Voltages = Voltages> extends GridState<FormVoltages> {
  readonly contingency: Contingency;
  /** δ: each unit in the outage's area raises its output by its participation factor times this. */
  readonly response: Variable;
}

interface Context<FormVoltages extends Voltages> {
  readonly grid: Grid;
  readonly form: NetworkForm<FormVoltages>;
  readonly base: GridState;
  readonly enforceLimits: boolean;
}

/** Adds the steady state after an outage, and ties it to the base state through the units' controls. */
export function addContingency<FormVoltages extends Voltages>(
  model: Model,
  contingency: Contingency,
  { grid, form, base, enforceLimits }: Context<FormVoltages>,
): ContingencyState<FormVoltages> {
  const { topology, areas } = applyOutage(grid, base.topology, contingency);
  const shareOf = ({ bus, participation = 0 }: Generator): number =>
    areas.has(topology.buses[positionOf(topology, bus)].area) ? participation : 0;
  if (!topology.generators.some((generator) => shareOf(generator) > 0)) {
    const reason = `no unit left in area ${[...areas].join(" or ")} has a participation factor, so none can make up for the outage`;
    throw new GridError({ place: `contingency ${contingency.name}`, reason });
  }

  const suffix = ` after ${contingency.name}`;
  const state = addState(model, form, {
    topology,
    suffix,
    condition: "emergency",
    enforceLimits,
    omitImpliedRows: base.omitImpliedRows,
  });
  const response = model.variable({ name: `response${suffix}`, start: 0 });
  let baseIndex = 0;
  for (const { generator, active } of state.units) {
    // The surviving units keep the base state's order.
    while (base.units[baseIndex].generator !== generator) baseIndex++;
    const mismatch = dot([1, -1, -shareOf(generator)], [active, base.units[baseIndex].active, response]);
    model.constrain(mismatch, { equals: 0, name: () => `response of ${describeUnit(generator)}${suffix}` });
  }
  for (const [index, { line, transfer }] of state.dcLines.entries()) {
    const name = (): string => `schedule of ${describeDcLine(line)}${suffix}`;
    model.constrain(sub(transfer, base.dcLines[index].transfer), { equals: 0, name });
  }
  for (const bus of new Set(topology.generators.map((generator) => generator.bus))) {
    const position = positionOf(topology, bus);
    const change = sub(state.voltages.magnitudes[position], base.voltages.magnitudes[position]);
    model.constrain(change, { equals: 0, name: () => `voltage control at bus ${bus}${suffix}` });
  }
  return { ...state, contingency, response };
}
