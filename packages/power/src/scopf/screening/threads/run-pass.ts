import { threadsFor } from "@nadir/kernels";
import { Examiner, type Outcome, type Task } from "../examiner.ts";
import { type Extremes, mergeExtremes } from "../extremes.ts";
import type { OutageFlows } from "../outage-flows.ts";
import { enlist } from "./helpers.ts";

export interface Pass {
  readonly flows: OutageFlows;
  readonly tasks: readonly Task[];
  /** It is raised by each outcome. */
  readonly extremes: Extremes;
  readonly threads: number | undefined;
  /** Called once for each task, in no fixed order. */
  record(position: number, outcome: Outcome): void;
  /** Called every few milliseconds, and tells whether to go on. */
  proceeds(): boolean;
}

/** In outages times branches: about the work in which a new thread gets up to speed. */
const WORK_PER_THREAD = 100_000;
/** In milliseconds: how long signals and timers may have to wait. */
const LONGEST_TURN = 40;

/**
 * Examines the tasks on this thread and its helpers, which all claim them one by one. When none is left, this thread does
 * those that it has no outcome for, so it never waits. Gives how many the helpers did, or nothing if it is stopped.
 */
export async function runPass({
  flows,
  tasks,
  extremes,
  threads,
  record,
  proceeds,
}: Pass): Promise<number | undefined> {
  const { dispatch } = flows;
  const worthwhile = Math.floor((tasks.length * dispatch.topology.branches.length) / WORK_PER_THREAD);
  const helpers =
    worthwhile < 2 ? 0 : Math.min(worthwhile, threadsFor(Number.POSITIVE_INFINITY, threads)) - 1;
  const next = new Int32Array(helpers > 0 ? new SharedArrayBuffer(4) : new ArrayBuffer(4));
  const crew = helpers > 0 ? enlist(helpers, { dispatch, tasks, next }) : undefined;
  const examiner = new Examiner(flows);
  const isDone = new Uint8Array(tasks.length);
  let helped = 0;
  const accept = (position: number, outcome: Outcome): number => {
    if (isDone[position]) return 0;
    isDone[position] = 1;
    record(position, outcome);
    return 1;
  };
  try {
    for (let turnStarted = performance.now(); ; ) {
      if (performance.now() - turnStarted > LONGEST_TURN) {
        await new Promise((resolve) => setTimeout(resolve));
        turnStarted = performance.now();
      }
      for (const batch of crew?.collect() ?? []) {
        mergeExtremes(extremes, batch.extremes);
        for (const [position, outcome] of batch.outcomes) helped += accept(position, outcome);
      }
      const claimed = Atomics.add(next, 0, 1);
      const position = claimed < tasks.length ? claimed : isDone.lastIndexOf(0);
      if (position < 0) return helped;
      if (!proceeds()) return undefined;
      accept(position, examiner.examine(tasks[position], extremes));
    }
  } finally {
    crew?.dismiss();
  }
}
