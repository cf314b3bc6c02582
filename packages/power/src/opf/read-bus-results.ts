import type { GridState } from "./add-state.ts";
import type { Solved } from "./read-dispatch.ts";

/** The voltage and price at one bus. */
export interface BusResult {
  readonly bus: number;
  /** The voltage's magnitude in per unit. */
  readonly vm: number;
  /** Its angle in degrees, from the reference bus's. */
  readonly va: number;
  /** The cost of more load here, in $/MWh. */
  readonly price: number;
}

export function readBusResults({ topology, voltages, balances }: GridState, result: Solved): BusResult[] {
  const angles = voltages.readAngles(result);
  return topology.buses.map(({ number }, index) => ({
    bus: number,
    vm: result.value(voltages.magnitudes[index]),
    va: (angles[index] * 180) / Math.PI,
    price: result.dual(balances[index].active) / topology.baseMva,
  }));
}
