import { clamp } from "../../blocks/clamp.ts";
import type { State } from "../../blocks/state.ts";

/** On each step's error in each state, relative to 1 + its size. */
const TOLERANCE = 1e-4;
/** A kink has an error that halving hardly cures, so a step that is halved this often stands. */
const MOST_HALVINGS = 6;
/** A step is halved untried if the last one's error, which grows as the step cubed, foretells one as large as this. */
const HOPELESS_ERROR = 2 * TOLERANCE;

/** How far into the step each stage goes from the start, along the last stage's rates. */
const FIRST_REACH = 0.05;
const LATER_REACHES = [0.149, 1 / 3, 2 / 3];

export interface Equations {
  readonly states: readonly State[];
  /** Writes the rates; false if it cannot. */
  evaluate(): boolean;
}

/** States that move by steps of their own, and follow the equations from stage to stage. */
export interface FastPart {
  readonly states: readonly State[];
  /** Notes the inputs at the start of a step. */
  begin(): void;
  /** Moves on by `time`, to where the equations were just evaluated, and corrects the rates that it bears on. */
  catchUp(time: number): boolean;
}

/**
 * Heun's explicit third-order method with two more stages, which double its stability for each evaluation: it is stable
 * for real step·eigenvalue down to −9.8, so fast exciters do not hold the step back.
 * Steps are only ever halved, so nearby runs mostly take the same steps, and their results differ smoothly.
 * Between calls the states' rates belong to their values.
 */
export class Integrator {
  /** Hears the length of each step that stands. */
  onStep: ((step: number) => void) | undefined;
  private readonly equations: Equations;
  private readonly fastParts: readonly FastPart[];
  /** The equations' states, and then the fast parts'. */
  private readonly states: readonly State[];
  private readonly start: Float64Array;
  private readonly startRates: Float64Array;
  private longestWorthTrying = Infinity;

  constructor(equations: Equations, fastParts: readonly FastPart[] = []) {
    this.equations = equations;
    this.fastParts = fastParts;
    this.states = equations.states.concat(fastParts.flatMap(({ states }) => states));
    const size = this.states.length;
    this.start = new Float64Array(size);
    this.startRates = new Float64Array(size);
  }

  /** False if the equations fail even in the shortest step. */
  advance(step: number, halvings = 0): boolean {
    const isShortest = halvings === MOST_HALVINGS;
    if (isShortest || step <= this.longestWorthTrying) {
      const error = this.attempt(step);
      if (error <= TOLERANCE || (isShortest && error < 1)) {
        this.longestWorthTrying = step * Math.cbrt(HOPELESS_ERROR / error);
        this.onStep?.(step);
        return true;
      }
      if (isShortest || !this.undo()) return false;
    }
    return this.advance(step / 2, halvings + 1) && this.advance(step / 2, halvings + 1);
  }

  private undo(): boolean {
    const { states } = this;
    for (let at = 0; at < states.length; at++) {
      states[at].value = this.start[at];
      states[at].rate = this.startRates[at];
    }
    // Fast parts start from the signals, which are still those of the failed step.
    return this.fastParts.length === 0 || this.equations.evaluate();
  }

  /** Takes a step, and gives its difference from the trapezoidal rule. */
  private attempt(step: number): number {
    const { states, start, startRates } = this;
    const count = this.equations.states.length;
    for (const part of this.fastParts) part.begin();
    let reached = FIRST_REACH * step;
    // A pass over the states costs mostly their fetching, so one both saves them and moves them.
    for (let at = 0; at < states.length; at++) {
      const state = states[at];
      const { value, rate } = state;
      start[at] = value;
      startRates[at] = rate;
      if (at < count) state.moveTo(value + reached * rate);
    }
    if (!this.evaluateAfter(reached)) return Infinity;
    for (const reach of LATER_REACHES) {
      const time = reach * step;
      for (let at = 0; at < count; at++) states[at].moveTo(start[at] + time * states[at].rate);
      if (!this.evaluateAfter(time - reached)) return Infinity;
      reached = time;
    }
    for (let at = 0; at < count; at++)
      states[at].moveTo(start[at] + step * (0.25 * startRates[at] + 0.75 * states[at].rate));
    if (!this.evaluateAfter(step - reached)) return Infinity;
    let worst = 0;
    for (let at = 0; at < count; at++) {
      const { value, rate, min, max } = states[at];
      const rough = clamp(start[at] + 0.5 * step * (startRates[at] + rate), min, max);
      const error = Math.abs(value - rough) / (1 + Math.abs(value));
      if (Number.isNaN(error)) return Infinity;
      if (error > worst) worst = error;
    }
    return worst;
  }

  /** `time` is how far this stage lies past the one before. */
  private evaluateAfter(time: number): boolean {
    if (!this.equations.evaluate()) return false;
    const { fastParts } = this;
    for (let at = 0; at < fastParts.length; at++) if (!fastParts[at].catchUp(time)) return false;
    return true;
  }
}
