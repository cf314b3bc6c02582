import type { Range } from "@nadir/power";
import type { State } from "./state.ts";

/** What a model and its blocks may ask for while they start. */
export interface Setup {
  /** Adds a state to the simulation. */
  state(start: number, limits?: Range): State;
  /** The limits, widened with a warning if the steady value lies outside them. `name` is like "Vmin, Vmax". */
  limits(name: string, min: number, max: number, steady: number): Range;
  /** Ends with an error that names the file, line, model and unit. */
  refuse(reason: string): never;
  /** Equal warnings are reported once, with the units that raised them. */
  warn(message: string): void;
}
