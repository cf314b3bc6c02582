import { availableParallelism } from "node:os";

/** The cores that this process may use. Not every cluster confines a job to those that Slurm gave it. */
export function allottedCpus(environment = process.env, available = availableParallelism()): number {
  const allotted = Number(environment.SLURM_CPUS_PER_TASK ?? environment.SLURM_CPUS_ON_NODE);
  return Number.isInteger(allotted) && allotted > 0 ? Math.min(allotted, available) : available;
}
