import { Lag } from "../../blocks/lag.ts";
import type { Setup } from "../../blocks/setup.ts";
import type { UnitSignals } from "../unit-signals.ts";

/** The reference less the measured terminal voltage. The reference is the one that gives the steady error. */
export class VoltageError {
  private readonly transducer: Lag;
  private readonly reference: number;

  constructor(setup: Setup, unit: UnitSignals, time: number, steady: number) {
    this.transducer = new Lag(setup, time, unit.voltage);
    this.reference = unit.voltage + steady;
  }

  run(voltage: number): number {
    return this.reference - this.transducer.run(voltage);
  }
}
