import type { Constraint, Expression, Model, Variable } from "@nadir/model";
import type { Bus, Range } from "../grid/grid.ts";
import type { Topology } from "../grid/topology.ts";

/** What sets one steady state of a grid apart from another. */
export interface StateSettings {
  readonly topology: Topology;
  /** Ends the name of each variable and row, such as " after G1". */
  readonly suffix: string;
  /** Which branch ratings and voltage limits apply. */
  readonly condition: "normal" | "emergency";
  /** Whether bus voltages and unit outputs are held within their limits. Branch ratings always are. */
  readonly enforceLimits: boolean;
  /** Whether an angle limit goes without a row where the branch's rating implies it. */
  readonly omitImpliedRows: boolean;
}

/** Active and reactive power in per unit. */
export interface PowerFlow {
  readonly active: Expression;
  readonly reactive: Expression;
}

export interface PowerVariables extends PowerFlow {
  readonly active: Variable;
  readonly reactive: Variable;
}

/** The voltage products W = V(from)·conj(V(to)) of a pair of buses, in which branch flows are linear. */
export interface VoltageProduct {
  readonly real: Expression;
  readonly imaginary: Expression;
}

/** The voltages of one state, in whatever variables a form chooses. Buses go by position in the topology. */
export interface Voltages {
  readonly magnitudes: readonly Variable[];
  readonly squaredMagnitudes: readonly Expression[];
  /** Joins two buses: gives their voltage product, and limits the angle between them if limits are given. */
  couple(
    from: number,
    to: number,
    angleLimits?: Range,
  ): VoltageProduct & { readonly angleRow: Constraint | undefined };
}

/** How the network's physics is put to the solver. Problems are written once, against this. */
export interface NetworkForm<FormVoltages extends Voltages = Voltages> {
  /** Adds the voltage variables of one state, and fixes its reference angle. */
  addVoltages(model: Model, settings: StateSettings, limitsOf: (bus: Bus) => Range): FormVoltages;
}
