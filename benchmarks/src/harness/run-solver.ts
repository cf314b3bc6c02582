import { spawnSync } from "node:child_process";
import { join } from "node:path";
import type { Result } from "@nadir/model";
import type { Outcome } from "@nadir/stability";
import { packagePath } from "./paths.ts";

/** What Nadir's command and the peers print, and the wall time of the whole process. */
export interface Run extends Pick<Result, "status" | "objective" | "iterations" | "size"> {
  readonly seconds: Result["seconds"] & { readonly read: number; readonly process: number };
}

const OUTPUT_LIMIT_BYTES = 2 ** 30;

/** Runs a fresh process to its end, and adds its wall time. It throws after `timeLimit` seconds. */
export function timeProcess(command: string, args: readonly string[], env = process.env, timeLimit?: number) {
  const timeout = timeLimit && Math.ceil(1000 * timeLimit);
  const began = performance.now();
  const child = spawnSync(command, args, { env, encoding: "utf8", maxBuffer: OUTPUT_LIMIT_BYTES, timeout });
  if (child.error) throw child.error;
  return { ...child, seconds: (performance.now() - began) / 1000 };
}

/** Starts a fresh process whose last output is one JSON result. */
export function runSolver<Printed extends Run>(
  command: string,
  args: readonly string[],
  env = process.env,
  timeLimit?: number,
): Printed & { readonly log: string } {
  const child = timeProcess(command, args, env, timeLimit);
  // Ipopt's log, when it is asked for, comes before the result.
  const start = child.stdout.search(/^\{/m);
  if (start < 0)
    throw new Error(
      `${[command, ...args].join(" ")} gave no result (${child.signal ?? child.status}):\n${child.stdout}${child.stderr}`,
    );
  const printed = JSON.parse(child.stdout.slice(start));
  return { ...printed, log: child.stderr, seconds: { ...printed.seconds, process: child.seconds } };
}

/** Undefined if the process was stopped at its time limit. */
export function tryWithin<Outcome>(run: () => Outcome): Outcome | undefined {
  try {
    return run();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ETIMEDOUT") return undefined;
    throw error;
  }
}

const REPORT_MEMORY = packagePath("src/harness/report-memory.cjs");

export interface NadirRun extends Run, Pick<Result, "method" | "visits"> {
  readonly peakMegabytes: number;
  /** In Hz, where there is a surrogate. */
  readonly lowestFrequency: number | undefined;
}

/** All that the command prints, and its peak memory. */
export function readNadir<Printed>(
  args: readonly string[],
  checkout = packagePath(".."),
): NadirRun & Printed {
  const command = ["--require", REPORT_MEMORY, join(checkout, "apps/cli/bin/nadir.js"), ...args, "--json"];
  const printed = runSolver<NadirRun & Printed>(process.execPath, command);
  const peakMegabytes = (Number(printed.log.match(/(?<=^peak KiB )\d+$/gm)?.at(-1)) * 1024) / 1e6;
  return { ...printed, peakMegabytes };
}

/** The point itself is dropped: it runs to megabytes on a large grid. */
export function runNadir(args: readonly string[], checkout?: string): NadirRun {
  const { status, objective, iterations, size, seconds, method, visits, peakMegabytes, predicted } =
    readNadir<Pick<Outcome, "predicted">>(args, checkout);
  return {
    status,
    objective,
    iterations,
    size,
    seconds,
    method,
    visits,
    peakMegabytes,
    lowestFrequency: predicted?.lowestFrequency,
  };
}
