// It asks for Node's modules as it runs, so a browser can load it. Only Node is ever given a count above zero.
import type { Batch, Job } from "./job.ts";

/** In milliseconds. Helpers outlast the solve between two passes, as a new one would have to warm up again. */
const IDLE_LIMIT = 60_000;

const nodeThreads = () => process.getBuiltinModule("node:worker_threads");
type Helper = InstanceType<ReturnType<typeof nodeThreads>["Worker"]>;

/** They serve all models, one job after another, and never keep the process alive. */
const helpers = new Set<Helper>();
let retirement: NodeJS.Timeout | undefined;

/** The helpers that work on one job. */
export interface Crew {
  /** What has arrived since the last call. */
  collect(): Batch[];
  dismiss(): void;
}

/** Sends a job to up to `count` helpers. One that cannot start or that fails is not missed, as nobody waits for it. */
export function enlist(count: number, job: Omit<Job, "port">): Crew {
  const { MessageChannel, receiveMessageOnPort } = nodeThreads();
  clearTimeout(retirement);
  for (let missing = count - helpers.size; missing > 0; missing--) start();
  const ports = [...helpers].slice(0, count).map((helper) => {
    const { port1, port2 } = new MessageChannel();
    helper.postMessage({ ...job, port: port2 } satisfies Job, [port2]);
    return port1;
  });
  return {
    collect: () =>
      ports.flatMap((port) => {
        const batches: Batch[] = [];
        for (let got = receiveMessageOnPort(port); got; got = receiveMessageOnPort(port))
          batches.push(got.message);
        return batches;
      }),
    dismiss: () => {
      Atomics.store(job.next, 0, job.tasks.length);
      for (const port of ports) port.close();
      clearTimeout(retirement);
      retirement = setTimeout(retire, IDLE_LIMIT).unref();
    },
  };
}

function start(): void {
  try {
    // The same file from src and from dist.
    const file = new URL(
      /* @vite-ignore */ "../../../../dist/scopf/screening/threads/outage-worker.js",
      import.meta.url,
    );
    // It takes none of the process's preloads and loaders.
    const helper = new (nodeThreads().Worker)(file, { execArgv: [], env: {} });
    helper.on("error", () => helpers.delete(helper));
    helper.unref();
    helpers.add(helper);
  } catch {
    // Node's permission model, or a limit on processes, forbids threads.
  }
}

function retire(): void {
  for (const helper of helpers) void helper.terminate();
  helpers.clear();
}
