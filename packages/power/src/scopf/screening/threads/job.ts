import type { Outcome, Task } from "../examiner.ts";
import type { Extremes } from "../extremes.ts";
import type { Dispatch } from "../outage-flows.ts";

/** What each helper thread is sent for one pass. */
export interface Job {
  readonly dispatch: Dispatch;
  readonly tasks: readonly Task[];
  /** One shared number: the position of the next task to be claimed. */
  readonly next: Int32Array;
  /** For its batches. */
  readonly port: { postMessage(batch: Batch): void; close(): void };
}

/** Some outcomes by their tasks' positions, and the extremes of these or more. */
export interface Batch {
  readonly outcomes: readonly (readonly [position: number, outcome: Outcome])[];
  readonly extremes: Extremes;
}
