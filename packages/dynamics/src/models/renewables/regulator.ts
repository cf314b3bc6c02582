import type { Range } from "@nadir/power";
import { clamp } from "../../blocks/clamp.ts";
import type { Setup } from "../../blocks/setup.ts";
import { State } from "../../blocks/state.ts";

/** A limited PI controller whose integral stops at the limits, and while it is frozen. */
export class Regulator {
  /** Its limits are the output's too, and may be moved. */
  readonly integral: State;
  private readonly gain: number;
  private readonly integralGain: number;

  constructor(setup: Setup, gain: number, integralGain: number, start: number, limits: Range) {
    this.gain = gain;
    this.integralGain = integralGain;
    this.integral = integralGain === 0 ? Object.assign(new State(start), limits) : setup.state(start, limits);
  }

  run(error: number, isFrozen: boolean): number {
    const { integral } = this;
    const rate = this.integralGain * error;
    const held = integral.drive(isFrozen ? 0 : rate);
    return clamp(held + this.gain * error, integral.min, integral.max);
  }
}
