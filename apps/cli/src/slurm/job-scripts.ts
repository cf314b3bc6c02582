import { fileURLToPath } from "node:url";
import { quoteWord } from "./quote-word.ts";
import type { TypedCommand } from "./slurm-flags.ts";

export interface JobPlan {
  readonly typed: TypedCommand;
  /** What a shard adds to the typed options, given a stand-in for its number. */
  readonly shardOptions: (index: string) => readonly string[];
  readonly mergeOptions: readonly string[];
  /** Where the command was typed, which its relative paths start from. */
  readonly workingFolder: string;
  /** For the scripts and logs. Absolute. */
  readonly folder: string;
  readonly count: number;
  /** The shards to run, counted from 1, in rising order. */
  readonly pending: readonly number[];
  readonly sbatchOptions: readonly string[];
}

const NADIR = fileURLToPath(new URL("../../bin/nadir.js", import.meta.url));
/** Stands for a shard's number, as no argument or path can hold this character. */
const TASK = "\0";

/** The scripts by file name. `submit.sh` does by hand what `--slurm` does itself. */
export function jobScripts(plan: JobPlan): Record<string, string> {
  const { name, options, operands } = plan.typed;
  const nadir = (added: readonly string[]): string[] => [
    `cd ${quoteWord(plan.workingFolder)}`,
    `exec ${line([process.execPath, NADIR, name, ...options, ...added, "--", ...operands])}`,
  ];
  const hasArray = plan.pending.length > 0;
  return {
    "shard.sh": script(nadir([`--shard=${TASK}/${plan.count}`, ...plan.shardOptions(TASK)])),
    "merge.sh": script(nadir(plan.mergeOptions)),
    "submit.sh": script([
      `cd ${quoteWord(plan.folder)}`,
      ...(hasArray ? [`array=$(sbatch ${line(arrayArguments(plan))})`, 'echo "$array"'] : []),
      `sbatch ${hasArray ? `"${after(`\${array%%;*}`)}" ` : ""}${line(mergeArguments(plan))}`,
    ]),
  };
}

/** For an sbatch started in the plan's folder. */
export function arrayArguments(plan: JobPlan): string[] {
  const array = `--array=${formatRanges(plan.pending)}`;
  return [...sharedArguments(plan, ""), array, logOption(plan, "shard-%A-%a.log"), "shard.sh"];
}

export function mergeArguments(plan: JobPlan): string[] {
  return [...sharedArguments(plan, "-merge"), logOption(plan, mergeLog("%j")), "merge.sh"];
}

export function mergeLog(job: string): string {
  return `merge-${job}.log`;
}

/** However the array ends: after a failure the merge names what is missing, where `afterok` would leave it queued. */
export function after(job: string): string {
  return `--dependency=afterany:${job}`;
}

/** As in 1-3,5. */
export function formatRanges(numbers: readonly number[]): string {
  return numbers
    .map((number, position) => {
      const continues = numbers[position - 1] === number - 1;
      if (!continues) return position === 0 ? `${number}` : `,${number}`;
      return numbers[position + 1] === number + 1 ? "" : `-${number}`;
    })
    .join("");
}

function sharedArguments({ typed, sbatchOptions }: JobPlan, suffix: string): string[] {
  return ["--parsable", `--job-name=nadir-${typed.name}${suffix}`, ...sbatchOptions];
}

/** Slurm expands a `%` anywhere in the full path, even when it is given a relative one. */
function logOption({ folder }: JobPlan, pattern: string): string {
  return `--output=${folder.replaceAll("%", "%%")}/${pattern}`;
}

function line(words: readonly string[]): string {
  return words.map((word) => word.split(TASK).map(quoteWord).join('"$SLURM_ARRAY_TASK_ID"')).join(" ");
}

function script(lines: readonly string[]): string {
  return ["#!/bin/bash", "set -eu", ...lines, ""].join("\n");
}
