import type { ThreadsFlag } from "../../../options/threads-flag.ts";

export interface TrainFlags extends ThreadsFlag {
  readonly outputs: string;
  readonly out: string;
  readonly hidden: readonly number[];
  readonly seed: number;
  readonly maxEpochs?: number;
  readonly json?: boolean;
}
