import type { DeviceKey } from "@nadir/power";
import type { CompletedSimulation, FailedSimulation } from "../simulation/simulation.ts";

/** The slopes of the lowest frequency in the fields of the same names of one of the grid's generators. */
export interface UnitSlopes extends DeviceKey {
  /** In Hz per MW. It is 0 for a unit that is alone at a reference bus. */
  readonly mw: number;
  /** In Hz per Mvar. Where units hold a voltage, it only moves Mvar between them. */
  readonly mvar: number;
  /** In Hz per unit of voltage. Units that hold one bus have equal parts of its slope, and must move together. */
  readonly voltageSetpoint: number;
}

/** The slopes of the lowest frequency in the constant power of one of the grid's loads, in Hz per MW and per Mvar. */
export interface LoadSlopes extends DeviceKey {
  readonly mw: number;
  readonly mvar: number;
}

/**
 * Each is the slope in one field of the grid, with all other fields as they are. As in the power flow that a run starts
 * from, the reference bus balances the change and its losses. Slopes therefore add: a move of several fields changes
 * the frequency by the sum of slope × move, whether or not the moves balance.
 */
export interface FrequencySlopes {
  /** In the order of the grid's `generators`, with zeros for those out of service. */
  readonly units: readonly UnitSlopes[];
  /** In the order of the grid's `loads`, with zeros for those out of service. */
  readonly loads: readonly LoadSlopes[];
}

/** What `simulate` gives, and the slopes of its `lowestFrequency` if the run completed. */
export type SimulationWithSlopes =
  (CompletedSimulation & { readonly slopes: FrequencySlopes }) | FailedSimulation;
