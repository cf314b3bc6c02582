import type { State } from "../../blocks/state.ts";
import type { ModelSetup } from "../model.ts";
import type { UnitSignals } from "../unit-signals.ts";

/** The swing equation: 2H·dω/dt = (Pm − D·ω) / (1 + ω) − Te, with ω the speed less nominal. */
export class Rotor {
  readonly angle: State;
  readonly speed: State;
  private readonly unit: UnitSignals;
  private readonly setup: ModelSetup;
  private readonly perInertia: number;
  private readonly damping: number;

  constructor(
    setup: ModelSetup,
    unit: UnitSignals,
    start: { inertia: number; damping: number; angle: number; torque: number },
  ) {
    this.angle = setup.state(start.angle);
    this.speed = setup.state(0);
    this.unit = unit;
    this.setup = setup;
    this.perInertia = 1 / (2 * start.inertia);
    this.damping = start.damping;
    unit.mechanicalPower = start.torque;
  }

  publish(): void {
    this.unit.angle = this.angle.value;
    this.unit.speed = this.speed.value;
  }

  turn(electricalTorque: number): void {
    const speed = this.speed.value;
    const mechanicalTorque = (this.unit.mechanicalPower - this.damping * speed) / (1 + speed);
    this.angle.rate = this.setup.nominalSpeed * (speed - this.setup.frame.speed);
    this.speed.rate = (mechanicalTorque - electricalTorque) * this.perInertia;
  }
}
