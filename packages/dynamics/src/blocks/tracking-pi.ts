import type { Setup } from "./setup.ts";
import { State } from "./state.ts";
import { SHORT_TIME } from "./time-constant.ts";

interface TrackingPiOptions {
  readonly proportional: number;
  readonly integral: number;
  /** What is applied at the start. */
  readonly start: number;
  /** The steady error, which is zero unless the controller starts overruled or has no integral gain. */
  readonly error?: number;
}

/**
 * Kp + Ki/s, for an output that a limit or a selector may overrule. The integral then settles on what is applied,
 * with the time Kp/Ki, so it cannot wind up and the controller takes over as its error changes sign.
 */
export class TrackingPi {
  readonly state: State;
  private readonly proportional: number;
  private readonly integral: number;
  private readonly trackingRate: number;

  constructor(setup: Setup, { proportional, integral, start, error = 0 }: TrackingPiOptions) {
    this.proportional = proportional;
    this.integral = integral;
    if (integral === 0) {
      this.trackingRate = 0;
      this.state = new State(start - proportional * error);
    } else {
      this.trackingRate = 1 / Math.max(proportional / integral, SHORT_TIME);
      this.state = setup.state(start + (integral / this.trackingRate - proportional) * error);
    }
  }

  demand(error: number): number {
    return this.proportional * error + this.state.value;
  }

  /** Writes the integral's rate, given what became of the demand. */
  track(error: number, applied: number): void {
    this.state.rate = this.integral * error + this.trackingRate * (applied - this.demand(error));
  }
}
