import type { Setup } from "../../blocks/setup.ts";
import type { State } from "../../blocks/state.ts";

/** A condition has to last this long for the whole hold to follow. */
export const ARMING_TIME = 0.01;

/** Stays on for a time after a condition ends. The time left is a state, so that a step can be tried again. */
export class HoldTimer {
  private readonly left: State | undefined;

  constructor(setup: Setup, duration: number) {
    this.left = duration > 0 ? setup.state(0, { min: 0, max: duration }) : undefined;
  }

  /** Whether the condition has ended and the hold has not. */
  run(condition: boolean): boolean {
    const { left } = this;
    if (!left) return false;
    return left.drive(condition ? left.max / ARMING_TIME : -1) > 0 && !condition;
  }
}
