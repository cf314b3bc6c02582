import type { Setup } from "./setup.ts";
import { State } from "./state.ts";
import { nonzeroTime } from "./time-constant.ts";

/** s·gain / (1 + s·time): a filtered derivative. */
export class Washout {
  /** How much of a step in the input passes at once. */
  readonly directGain: number;
  private readonly state: State;
  private readonly inverseTime: number;

  constructor(setup: Setup, gain: number, time: number, start: number) {
    this.inverseTime = 1 / nonzeroTime(setup, time);
    this.directGain = gain * this.inverseTime;
    this.state = gain === 0 ? new State(start) : setup.state(start);
  }

  run(input: number): number {
    const excess = input - this.state.value;
    this.state.rate = excess * this.inverseTime;
    return this.directGain * excess;
  }
}
