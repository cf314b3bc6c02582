import { dot, type Expression, type Model, neg, type Variable } from "@nadir/model";
import type { DcLine } from "../grid/grid.ts";
import { describeDcLine } from "../grid/identify.ts";
import { addPowerVariable } from "./add-power-variable.ts";
import type { PowerExpressions, StateContext } from "./network-form.ts";

/** The flows of one DC line in one state. */
export interface DcLineState {
  readonly line: DcLine;
  /** The active power that enters at the from end. */
  readonly transfer: Variable;
  /** The power that flows from each bus into the line. */
  readonly ends: readonly (PowerExpressions & { readonly bus: number })[];
}

export function addDcLines(model: Model, settings: StateContext): DcLineState[] {
  const { topology, suffix } = settings;
  return topology.dcLines.map((line) => {
    const name = (symbol: string) => () => `${symbol} of ${describeDcLine(line)}${suffix}`;
    const transfer = addPowerVariable(model, settings, line.mwLimits, name("P"));
    const end = (bus: number, { mvarLimits }: DcLine["fromEnd"], active: Expression) => ({
      bus,
      active,
      reactive: neg(
        settings.noReactivePower ?? addPowerVariable(model, settings, mvarLimits, name(`Q at bus ${bus}`)),
      ),
    });
    const returned = dot([line.lossFraction - 1, 1], [transfer, line.fixedLossMw / topology.baseMva]);
    return {
      line,
      transfer,
      ends: [end(line.from, line.fromEnd, transfer), end(line.to, line.toEnd, returned)],
    };
  });
}
