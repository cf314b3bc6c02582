import type { ShardFlag } from "../../options/shard-flag.ts";
import type { ThreadsFlag } from "../../options/threads-flag.ts";
import type { SlurmFlags } from "../../slurm/slurm-flags.ts";

export interface StudyFlags extends ShardFlag, SlurmFlags, ThreadsFlag {
  readonly sizes: string;
  readonly out: string;
  readonly cache?: string;
  readonly simulations?: string;
  readonly seed: number;
  readonly tol?: number;
  readonly maxIter?: number;
  readonly hessian?: "exact" | "approximate";
  readonly timeLimit: number;
  readonly memoryLimit?: number;
  readonly merge?: boolean;
}
