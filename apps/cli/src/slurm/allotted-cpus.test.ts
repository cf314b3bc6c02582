import { expect, it } from "vitest";
import { allottedCpus } from "./allotted-cpus.ts";

it.each([
  [{}, 16],
  [{ SLURM_CPUS_ON_NODE: "2" }, 2],
  [{ SLURM_CPUS_PER_TASK: "4", SLURM_CPUS_ON_NODE: "8" }, 4],
  [{ SLURM_CPUS_PER_TASK: "64" }, 16],
  [{ SLURM_CPUS_PER_TASK: "" }, 16],
])("finds in %j that %i of 16 cores may be used", (environment, cores) => {
  expect(allottedCpus(environment, 16)).toBe(cores);
});
