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
 * The explicit Runge-Kutta method SSP(4, 3) of Kraaijevanger (1991). It is an average of Euler steps, so it takes
 * limits well, and it is stable for real step·eigenvalue down to −5.1, which suits fast exciters.
 * Steps are only ever halved, so nearby runs mostly take the same steps, and their results differ smoothly.
 * Between calls the states' rates belong to their values.
 */
export class Integrator {
  private readonly equations: Equations;
  private readonly start: Float64Array;
  private readonly startRates: Float64Array;
  /** The second-order result that the first three stages give. */
  private readonly rough: Float64Array;

  constructor(equations: Equations) {
    this.equations = equations;
    const size = equations.states.length;
    this.start = new Float64Array(size);
    this.startRates = new Float64Array(size);
    this.rough = new Float64Array(size);
  }

  /** False if the equations fail even in the shortest step. */
  advance(step: number, halvings = 0): boolean {
    const error = this.attempt(step);
    if (error <= TOLERANCE || (halvings === MOST_HALVINGS && error < 1)) return true;
    if (halvings === MOST_HALVINGS) return false;
    for (const [at, state] of this.equations.states.entries()) {
      state.value = this.start[at];
      state.rate = this.startRates[at];
    }
    return this.advance(step / 2, halvings + 1) && this.advance(step / 2, halvings + 1);
  }

  /** Takes a step, and gives its error. */
  private attempt(step: number): number {
    const { equations, start, startRates, rough } = this;
    const { states } = equations;
    const half = step / 2;
    for (let at = 0; at < states.length; at++) {
      const state = states[at];
      start[at] = state.value;
      startRates[at] = state.rate;
      state.value = state.after(half);
    }
    if (!equations.evaluate()) return Infinity;
    for (let at = 0; at < states.length; at++) states[at].value = states[at].after(half);
    if (!equations.evaluate()) return Infinity;
    for (let at = 0; at < states.length; at++) {
      const state = states[at];
      const third = (state.value + half * state.rate - start[at]) * (1 / 3);
      rough[at] = state.limit(start[at] + 2 * third);
      state.value = state.limit(start[at] + third);
    }
    if (!equations.evaluate()) return Infinity;
    let worst = 0;
    for (let at = 0; at < states.length; at++) {
      const state = states[at];
      state.value = state.after(half);
      const error = Math.abs(state.value - rough[at]) / (1 + Math.abs(state.value));
      if (Number.isNaN(error)) return Infinity;
      if (error > worst) worst = error;
    }
    return equations.evaluate() ? worst : Infinity;
  }
}
