import type { Constraint, Variable } from "@nadir/model";
import type { OutageFlow } from "../screening/operating-point.ts";

/** Whether a control does its job, or its outputs are stuck at a limit. */
export type ControlMode = "following" | "min" | "max";

interface Output {
  readonly variable: Variable;
  /** In per unit. */
  readonly min: number;
  readonly max: number;
}

/**
 * A unit's share of the response, or the voltage control at a bus. `error` is the controlled quantity less its
 * target. It is zero, unless the outputs are at their max, where it may be negative, or at their min.
 */
export interface Control {
  readonly error: Constraint;
  readonly outputs: readonly Output[];
  errorIn(flow: OutageFlow): number;
}

/** In per unit: a power flow leaves a smaller error in a control that is not saturated. */
const SATURATED_ERROR = 1e-7;

/** Each mode is a smooth piece of the saturating response, and differs from the others only in bounds. */
export function setMode({ error, outputs }: Control, mode: ControlMode): void {
  const isFixed = outputs.every(({ min, max }) => min === max);
  error.lower = isFixed || mode === "max" ? Number.NEGATIVE_INFINITY : 0;
  error.upper = isFixed || mode === "min" ? Number.POSITIVE_INFINITY : 0;
  for (const { variable, min, max } of outputs) {
    variable.lower = mode === "max" ? max : min;
    variable.upper = mode === "min" ? min : max;
  }
}

export function modeIn(control: Control, flow: OutageFlow): ControlMode {
  const error = control.errorIn(flow);
  return Math.abs(error) < SATURATED_ERROR ? "following" : error < 0 ? "max" : "min";
}
