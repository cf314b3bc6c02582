import type { State } from "../blocks/state.ts";

/** On each step's error in each state, relative to 1 + its size. */
const TOLERANCE = 1e-4;
/** A kink has an error that halving hardly cures, so a step that is halved this often stands. */
const MOST_HALVINGS = 6;

export interface Equations {
  readonly states: readonly State[];
  /** Writes the rates; false if it cannot. */
  evaluate(): boolean;
}

/**
 * The explicit third-order method of Bogacki and Shampine (1989). Steps are only ever halved or doubled, so nearby
 * runs mostly take the same steps, and differences between their results are smooth.
 * Between calls the states' rates belong to their values.
 */
export class Integrator {
  private readonly equations: Equations;
  private readonly start: Float64Array;
  private readonly first: Float64Array;
  private readonly second: Float64Array;
  private readonly third: Float64Array;

  constructor(equations: Equations) {
    this.equations = equations;
    const size = equations.states.length;
    this.start = new Float64Array(size);
    this.first = new Float64Array(size);
    this.second = new Float64Array(size);
    this.third = new Float64Array(size);
  }

  /** False if the equations fail even in the shortest step. */
  advance(step: number, halvings = 0): boolean {
    const error = this.attempt(step);
    if (error <= TOLERANCE || (halvings === MOST_HALVINGS && error < 1)) return true;
    if (halvings === MOST_HALVINGS) return false;
    const { states } = this.equations;
    for (let at = 0; at < states.length; at++) {
      states[at].value = this.start[at];
      states[at].rate = this.first[at];
    }
    return this.advance(step / 2, halvings + 1) && this.advance(step / 2, halvings + 1);
  }

  /** Takes a step, and gives its error. */
  private attempt(step: number): number {
    const { equations, start, first, second, third } = this;
    const { states } = equations;
    for (let at = 0; at < states.length; at++) {
      const state = states[at];
      start[at] = state.value;
      first[at] = state.rate;
      state.moveTo(state.value + 0.5 * step * state.rate);
    }
    if (!equations.evaluate()) return Infinity;
    for (let at = 0; at < states.length; at++) {
      const state = states[at];
      second[at] = state.rate;
      state.moveTo(start[at] + 0.75 * step * state.rate);
    }
    if (!equations.evaluate()) return Infinity;
    for (let at = 0; at < states.length; at++) {
      const state = states[at];
      third[at] = state.rate;
      state.moveTo(start[at] + (step / 9) * (2 * first[at] + 3 * second[at] + 4 * state.rate));
    }
    if (!equations.evaluate()) return Infinity;
    let worst = 0;
    for (let at = 0; at < states.length; at++) {
      const { value, rate, min, max } = states[at];
      // A state that ends on a limit is exactly there, however it came.
      if (value === min || value === max) continue;
      const error =
        Math.abs(6 * second[at] + 8 * third[at] - 5 * first[at] - 9 * rate) / (1 + Math.abs(value));
      if (Number.isNaN(error)) return Infinity;
      if (error > worst) worst = error;
    }
    return (worst * step) / 72;
  }
}
