import type { SolveOptions } from "@nadir/model";

/** How far a solve has come. Plain data, so that it can be posted from a worker. */
export interface ScopfProgress {
  /** From 1. A round is one solve, and the screening after it. */
  readonly round: number;
  readonly stage: "solving" | "screening";
  /** Within this round's solve. While screening, how many it took. */
  readonly iteration: number;
  /** The outages that the present screening has checked, or the last one while solving. */
  readonly checked: number;
  /** Those of them that break a limit or have no power flow. */
  readonly violated: number;
  /** How many outages that screening checks in all. 0 before the first. */
  readonly total: number;
}

/** The solver's options, and a view of the rounds. */
export interface ScopfSolveOptions extends SolveOptions {
  /** Called at each iteration, and as outages are checked. */
  readonly onProgress?: ((progress: ScopfProgress) => void) | undefined;
}
