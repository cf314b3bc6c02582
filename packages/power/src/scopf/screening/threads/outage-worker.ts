import { parentPort } from "node:worker_threads";
import { Examiner } from "../examiner.ts";
import { OutageFlows } from "../outage-flows.ts";
import type { Batch, Job } from "./job.ts";

/** In milliseconds. The caller repeats what it has not received when no task is left, so this bounds the waste. */
const BATCH_TIME = 30;

parentPort?.on("message", ({ dispatch, tasks, next, port }: Job) => {
  if (Atomics.load(next, 0) < tasks.length) {
    const examiner = new Examiner(new OutageFlows(dispatch));
    const extremes = examiner.noExtremes();
    for (let position = Atomics.add(next, 0, 1); position < tasks.length; ) {
      const outcomes: Batch["outcomes"][number][] = [];
      const started = performance.now();
      do {
        outcomes.push([position, examiner.examine(tasks[position], extremes)]);
        position = Atomics.add(next, 0, 1);
      } while (position < tasks.length && performance.now() - started < BATCH_TIME);
      port.postMessage({ outcomes, extremes });
    }
  }
  port.close();
});
