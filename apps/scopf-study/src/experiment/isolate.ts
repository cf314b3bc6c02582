import { fork } from "node:child_process";
import { once } from "node:events";
import { printable } from "@nadir/files";
import type { TrainingData } from "@nadir/nn";
import type { NetworkRequest } from "../networks/cached-network.ts";
import type { RunRequest } from "./measure-run.ts";
import type { RunResult } from "./runs.ts";

export type Job =
  | ({ readonly kind: "run" } & RunRequest)
  | ({ readonly kind: "network"; readonly data: TrainingData } & NetworkRequest);

export interface Limits {
  /** Seconds, for the whole process. */
  readonly timeLimit: number;
  /** Resident bytes. */
  readonly memoryLimit: number;
}

export interface ChildRequest extends Pick<Limits, "memoryLimit"> {
  readonly job: Job;
  /** What the child writes to standard error before it ends itself for want of memory. */
  readonly overLimitMark: string;
}

/** Resolves to the built file from the source folder too, where the tests run. */
const CHILD = new URL("../../dist/experiment/child.js", import.meta.url);
const OVER_LIMIT_MARK = "over the memory limit";
const KEPT_CHARACTERS = 8000;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Does a job in a process of its own. Whatever stops it comes back as a status, and is never thrown. */
export async function isolate<Value>(
  job: Job,
  { timeLimit, memoryLimit }: Limits,
): Promise<{ value: Value } | RunResult> {
  const child = fork(CHILD, {
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  let reply: { value: Value } | RunResult | undefined;
  let errors = "";
  child.on("message", (message: typeof reply & object) => {
    reply = message;
  });
  child.stderr?.setEncoding("utf8").on("data", (text) => {
    errors = (errors + text).slice(-KEPT_CHARACTERS);
  });
  const timer = setTimeout(() => child.kill("SIGKILL"), Math.min(1000 * timeLimit, LONGEST_TIMER));
  // A child that dies before it reads this is reported by how it ended.
  child.send({ job, memoryLimit, overLimitMark: OVER_LIMIT_MARK } satisfies ChildRequest, () => {});
  const [code, signal] = await once(child, "close").finally(() => clearTimeout(timer));
  if (reply) return reply;
  if (child.killed) return { status: "time-limit", message: `stopped after ${timeLimit} s` };
  if (errors.includes(OVER_LIMIT_MARK)) {
    return { status: "memory-limit", message: `stopped above ${(memoryLimit / 1e9).toPrecision(3)} GB` };
  }
  if (errors.includes("heap out of memory"))
    return { status: "memory-limit", message: "the JavaScript heap is full" };
  const cause = printable(/^.*error.*$/im.exec(errors)?.[0].slice(0, 200) ?? "");
  return {
    status: "crashed",
    message: `ended by ${signal ?? `exit status ${code}`}${cause && `: ${cause}`}`,
  };
}
