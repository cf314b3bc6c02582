import type { Sum } from "../start-slopes.ts";
import type { Period } from "../trajectory.ts";

/** How far a twin's start is moved, in per unit. */
export const SHIFT = 1e-7;

/** Writes a part's residuals, by its `rows`, for values by its `columns`. */
export type Evaluate = (values: Float64Array, residuals: Float64Array) => void;

/** A copy of a part that started from one quantity moved by `shift`. */
export interface Twin {
  readonly slope: Sum;
  readonly shift: number;
  /** How far each of its states starts from the part's. */
  readonly moves: readonly number[];
  readonly evaluate: Evaluate;
}

/** A few of the system's equations, mass·dz/dt = residual, on a copy of their own that can be probed. */
export interface Part {
  /** The variables that it reads, with its own first. */
  readonly columns: readonly number[];
  /** The equations that it adds to. Each of its own variables has one, and those come first. */
  readonly rows: readonly number[];
  readonly twins: readonly Twin[];
  /** Whether it takes part in the period. */
  enter(period: Period): boolean;
  /** Chooses the equations that hold at these values, and writes its own variables' masses, 0 or 1. */
  settle(values: Float64Array, masses: Float64Array, isSwitching: boolean): void;
  readonly evaluate: Evaluate;
}
