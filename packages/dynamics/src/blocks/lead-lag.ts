import type { Setup } from "./setup.ts";
import { State } from "./state.ts";

/** (1 + s·lead) / (1 + s·lag). With no lag it passes its input on. */
export class LeadLag {
  private readonly state: State;
  private readonly ratio: number;
  private readonly inverseLag: number;

  constructor(setup: Setup, lead: number, lag: number, start: number) {
    const isActive = lag > 0 && lead !== lag;
    this.ratio = isActive ? lead / lag : 1;
    this.inverseLag = isActive ? 1 / lag : 0;
    this.state = isActive ? setup.state(start) : new State(start);
  }

  run(input: number): number {
    const { state } = this;
    const excess = input - state.value;
    state.rate = excess * this.inverseLag;
    return state.value + this.ratio * excess;
  }
}
