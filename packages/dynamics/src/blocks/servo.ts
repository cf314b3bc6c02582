import type { Range } from "@nadir/power";
import { clamp } from "./clamp.ts";
import type { Setup } from "./setup.ts";
import type { State } from "./state.ts";
import { nonzeroTime } from "./time-constant.ts";

interface ServoOptions {
  readonly time: number;
  readonly start: number;
  /** Per second. */
  readonly rates: Range;
  readonly limits?: Range;
}

/** A lag whose speed and position are limited. */
export class Servo {
  readonly state: State;
  private readonly inverseTime: number;
  private readonly minRate: number;
  private readonly maxRate: number;

  constructor(setup: Setup, { time, start, rates, limits }: ServoOptions) {
    this.state = setup.state(start, limits);
    this.inverseTime = 1 / nonzeroTime(setup, time);
    this.minRate = rates.min;
    this.maxRate = rates.max;
  }

  run(input: number): number {
    const { state } = this;
    return state.drive(clamp((input - state.value) * this.inverseTime, this.minRate, this.maxRate));
  }
}
