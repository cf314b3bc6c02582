import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** Runs each job at once, and notes its arguments. SKIP_TASK stands for a cancelled task, and REFUSE for a refused script. */
const SBATCH = String.raw`#!/bin/bash
calls=$(dirname "$0")/calls
job=$((101 + $(ls "$calls" | wc -l)))
printf '%s\0' "$@" >"$calls/$job"
for word; do
  case $word in
    --array=*) tasks=$(cut -d= -f2 <<<"$word") ;;
    --wait) waits=1 ;;
  esac
done
if [[ $word == "$REFUSE" ]]; then
  printf 'sbatch: error: invalid partition\nsbatch: error: submission failed\n' >&2
  exit 1
fi
# The id comes last, so that a job which depends on this one starts after it.
trap 'echo "$job;cluster"' EXIT
[[ $word == "$SKIP_TASK" ]] && exit 0
if [[ -z $tasks ]]; then
  bash "$word" >"merge-$job.log" 2>&1
  exit $((waits ? $? : 0))
fi
for range in $(tr , ' ' <<<"$tasks"); do
  for task in $(seq "$(cut -d- -f1 <<<"$range")" "$(cut -d- -f2 <<<"$range")"); do
    [[ $task == "$SKIP_TASK" ]] || SLURM_CPUS_ON_NODE=1 SLURM_ARRAY_TASK_ID=$task bash "$word" >"shard-$job-$task.log" 2>&1
  done
done
exit 0
`;

/** Puts a stand-in for sbatch in a new folder. Its jobs are numbered from 101. */
export function mockSbatch(folder: string) {
  const calls = join(folder, "calls");
  mkdirSync(calls, { recursive: true });
  writeFileSync(join(folder, "sbatch"), SBATCH, { mode: 0o755 });
  return {
    env: { ...process.env, PATH: `${folder}:${process.env.PATH}` },
    /** The arguments of each call so far. */
    calls: () =>
      readdirSync(calls)
        .sort()
        .map((job) => readFileSync(join(calls, job), "utf8").split("\0").slice(0, -1)),
  };
}
