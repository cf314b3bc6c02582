import { spawnSync } from "node:child_process";
import type { Result } from "@nadir/model";
import { packagePath } from "./paths.ts";

/** What Nadir's command and the peers print, and the wall time of the whole process. */
export interface Run extends Pick<Result, "status" | "objective" | "iterations" | "size"> {
  readonly seconds: Result["seconds"] & { readonly read: number; readonly process: number };
}

const OUTPUT_LIMIT_BYTES = 2 ** 30;

/** Starts a fresh process whose last output is one JSON result. */
export function runSolver<Printed extends Run>(
  command: string,
  args: readonly string[],
  env = process.env,
): Printed {
  const began = performance.now();
  const child = spawnSync(command, args, { env, encoding: "utf8", maxBuffer: OUTPUT_LIMIT_BYTES });
  const seconds = (performance.now() - began) / 1000;
  if (child.error) throw child.error;
  // Ipopt's log, when it is asked for, comes before the result.
  const start = child.stdout.search(/^\{/m);
  if (start < 0)
    throw new Error(
      `${[command, ...args].join(" ")} gave no result (${child.signal ?? child.status}):\n${child.stdout}${child.stderr}`,
    );
  const printed = JSON.parse(child.stdout.slice(start));
  return { ...printed, seconds: { ...printed.seconds, process: seconds } };
}

export function runNadir(args: readonly string[]): Run {
  return runSolver(process.execPath, [packagePath("../apps/cli/bin/nadir.js"), ...args, "--json"]);
}
