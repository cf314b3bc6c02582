import { type ChildProcess, fork } from "node:child_process";
import { availableParallelism } from "node:os";
import type { Model, Status } from "@nadir/model";
import { packagePath } from "../harness/paths.ts";
import type { Problem } from "./list-problems.ts";

export interface Job {
  readonly path: string;
  readonly timeLimit: number;
}

export interface Outcome {
  readonly status: Status | "crashed" | "hung";
  readonly message: string;
  /** Absent after a crash or a hang. */
  readonly solved?: {
    readonly objective: number;
    readonly iterations: number;
    readonly seconds: number;
    readonly sense: Model["sense"];
    /** How an "optimal" answer fails the independent check. */
    readonly kktFault: string | undefined;
  };
}

export interface Attempt extends Problem, Outcome {}

export const TIME_LIMIT = 10;
const HANG_SECONDS = 3 * TIME_LIMIT;

/** Solves with default options in one long-lived process per core, which is replaced if it dies or hangs. */
export async function solveSuite(problems: readonly Problem[]): Promise<Attempt[]> {
  const attempts: Attempt[] = [];
  const queue = problems.entries();
  const work = async (): Promise<void> => {
    let worker: ChildProcess | undefined;
    for (const [index, problem] of queue) {
      worker ??= fork(packagePath("src/nl-suite/worker.ts"), {
        cwd: packagePath(),
        execArgv: ["--import", "tsx"],
        serialization: "advanced",
      });
      const outcome = await ask(worker, { path: problem.path, timeLimit: TIME_LIMIT });
      attempts[index] = { ...problem, ...outcome };
      if (outcome.solved) continue;
      worker.kill("SIGKILL");
      worker = undefined;
    }
    worker?.kill();
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return attempts;
}

function ask(worker: ChildProcess, job: Job): Promise<Outcome> {
  return new Promise((resolve) => {
    const finish = (outcome: Outcome): void => {
      clearTimeout(timer);
      worker.off("message", finish).off("exit", died);
      resolve(outcome);
    };
    const died = (code: number | null, signal: string | null): void =>
      finish({ status: "crashed", message: `the process ended with ${signal ?? code}` });
    const timer = setTimeout(finish, HANG_SECONDS * 1000, {
      status: "hung",
      message: `no answer in ${HANG_SECONDS} s`,
    });
    worker.on("message", finish).on("exit", died).send(job);
  });
}
