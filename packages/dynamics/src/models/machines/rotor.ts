import type { State } from "../../blocks/state.ts";
import type { ModelSetup } from "../model.ts";
import type { UnitSignals } from "../unit-signals.ts";

/** In radians. This near an angle whose sine and cosine are known, three more terms of their series are exact. */
const SERIES_REACH = 0.02;

/** The swing equation: 2H·dω/dt = (Pm − D·ω) / (1 + ω) − Te, with ω the speed less nominal. */
export class Rotor {
  /** Of the angle that was last published. */
  sine = 0;
  cosine = 1;
  private readonly anchor = { angle: 0, sine: 0, cosine: 1 };
  private readonly angle: State;
  private readonly speed: State;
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
    this.publish();
  }

  publish(): void {
    const { anchor } = this;
    const angle = this.angle.value;
    if (Math.abs(angle - anchor.angle) > SERIES_REACH) {
      anchor.angle = angle;
      anchor.sine = Math.sin(angle);
      anchor.cosine = Math.cos(angle);
    }
    const turn = angle - anchor.angle;
    const squared = turn * turn;
    const sine = turn * (1 - squared * (1 / 6 - squared * (1 / 120)));
    const cosine = 1 - squared * (1 / 2 - squared * (1 / 24 - squared * (1 / 720)));
    this.sine = anchor.sine * cosine + anchor.cosine * sine;
    this.cosine = anchor.cosine * cosine - anchor.sine * sine;
    this.unit.angle = angle;
    this.unit.speed = this.speed.value;
  }

  turn(electricalTorque: number): void {
    const speed = this.speed.value;
    const mechanicalTorque = (this.unit.mechanicalPower - this.damping * speed) / (1 + speed);
    this.angle.rate = this.setup.nominalSpeed * (speed - this.setup.frame.speed);
    this.speed.rate = (mechanicalTorque - electricalTorque) * this.perInertia;
  }
}
