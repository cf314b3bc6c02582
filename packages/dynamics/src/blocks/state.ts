import { clamp } from "./clamp.ts";

/** One differential variable. A model writes `rate`; the integrator moves `value` and keeps it within the limits. */
export class State {
  value: number;
  rate = 0;
  min = -Infinity;
  max = Infinity;

  constructor(value: number) {
    this.value = value;
  }

  moveTo(value: number): void {
    this.value = clamp(value, this.min, this.max);
  }

  /** Anti-windup: the state stops at a limit, and leaves it as soon as the rate turns. Gives the limited value. */
  drive(rate: number): number {
    const { value, min, max } = this;
    if (value >= max) {
      this.rate = Math.min(rate, 0);
      return max;
    }
    if (value <= min) {
      this.rate = Math.max(rate, 0);
      return min;
    }
    this.rate = rate;
    return value;
  }
}
