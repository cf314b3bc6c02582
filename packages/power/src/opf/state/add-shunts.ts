import type { Model, Variable } from "@nadir/model";
import type { Shunt } from "../../grid/grid.ts";
import { shuntRange } from "../../grid/rules.ts";
import type { StateContext } from "../forms/network-form.ts";

/** A switched shunt that moves in one state. */
export interface ShuntState {
  readonly shunt: Shunt;
  /** In per unit. */
  readonly susceptance: Variable;
}

/** Adds a variable for each shunt that the rules let move. */
export function addShunts(model: Model, { topology, suffix, form }: StateContext): ShuntState[] {
  if (!form.hasReactivePower) return [];
  return topology.shunts.flatMap((shunt) => {
    const range = shuntRange(topology, shunt);
    if (!range) return [];
    const susceptance = model.variable({
      name: () => `susceptance of shunt ${shunt.id} at bus ${shunt.bus}${suffix}`,
      lower: range.min,
      upper: range.max,
      start: Math.min(range.max, Math.max(range.min, shunt.susceptance)),
    });
    return { shunt, susceptance };
  });
}
