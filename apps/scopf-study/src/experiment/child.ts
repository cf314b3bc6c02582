// The entry of a child process: it does one job, replies and exits. Its second thread watches the first.
import { once } from "node:events";
import { writeSync } from "node:fs";
import { isMainThread, Worker, workerData } from "node:worker_threads";
import type { ChildRequest, Job } from "./isolate.ts";

const WATCH_MILLISECONDS = 50;

if (isMainThread) {
  const [{ job, memoryLimit, overLimitMark }] = (await once(process, "message")) as [ChildRequest];
  await once(new Worker(new URL(import.meta.url), { workerData: { memoryLimit, overLimitMark } }), "online");
  const reply = await perform(job).then(
    (value) => ({ value }),
    (error) => ({ status: "crashed", message: error instanceof Error ? error.message : String(error) }),
  );
  process.send?.(reply, () => process.exit());
} else {
  watch(workerData);
}

async function perform(job: Job): Promise<unknown> {
  if (job.kind === "run") return (await import("./measure-run.ts")).measureRun(job);
  return (await import("../networks/cached-network.ts")).cachedNetwork(job.data, job);
}

/** The main thread computes without a pause, so it would notice neither its memory nor the loss of its parent. */
function watch({ memoryLimit, overLimitMark }: Omit<ChildRequest, "job">): void {
  const parent = process.ppid;
  const check = (): void => {
    const isOverLimit = process.memoryUsage.rss() > memoryLimit;
    if (isOverLimit) writeSync(2, overLimitMark);
    if (isOverLimit || process.ppid !== parent) process.kill(process.pid, "SIGKILL");
  };
  check();
  setInterval(check, WATCH_MILLISECONDS);
}
