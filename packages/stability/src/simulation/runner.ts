import type { ModelRecord, SimulationOptions } from "@nadir/dynamics";
import type { Grid } from "@nadir/power";
import { type JobSimulation, type SimulationJob, simulateJob } from "./simulate-job.ts";

/** For following or stopping a batch of simulations. */
export interface RunOptions {
  /** Takes effect between runs, and rejects with its reason. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: { done: number; total: number }) => void) | undefined;
}

/** The simulations are in the order of the jobs. */
export type RunMany = (jobs: readonly SimulationJob[], options?: RunOptions) => Promise<JobSimulation[]>;

/** Simulates dispatches of one grid. Close it to end its threads. */
export interface Runner {
  readonly run: RunMany;
  close(): Promise<void>;
}

/** Runs one job after another in this thread. */
export function serialRunner(
  grid: Grid,
  records: readonly ModelRecord[],
  options: SimulationOptions = {},
): Runner {
  const perform = (job: SimulationJob) => simulateJob({ grid, records, options }, job);
  return {
    run: (jobs, runOptions) => collect(inTurn(jobs, perform), jobs.length, runOptions),
    close: async () => undefined,
  };
}

/** Timers, signals and messages get their turn before each input. */
export async function* inTurn<Input, Output>(
  inputs: Iterable<Input>,
  perform: (input: Input) => Output,
): AsyncGenerator<Output> {
  for (const input of inputs) {
    await new Promise((resolve) => setTimeout(resolve));
    yield perform(input);
  }
}

export async function collect<Output>(
  stream: AsyncIterable<Output>,
  total: number,
  { signal, onProgress }: RunOptions = {},
): Promise<Output[]> {
  const outputs: Output[] = [];
  signal?.throwIfAborted();
  for await (const output of stream) {
    outputs.push(output);
    onProgress?.({ done: outputs.length, total });
    signal?.throwIfAborted();
  }
  return outputs;
}
