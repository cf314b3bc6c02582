import {
  type FrequencySlopes,
  type ModelRecord,
  type Simulation,
  type SimulationOptions,
  simulate,
  simulateWithSlopes,
  withGovernors,
} from "@nadir/dynamics";
import type { GovernorResponse, Grid } from "@nadir/power";
import type { Dispatch } from "../dispatch/dispatch.ts";
import { withDispatch } from "../dispatch/with-dispatch.ts";

/** What all runs share, as plain data that a worker can be sent. */
export interface Setting {
  readonly grid: Grid;
  readonly records: readonly ModelRecord[];
  readonly options: SimulationOptions;
}

/** One run: an operating point, and what befalls it. What it leaves out is as in the runner's options. */
export interface SimulationJob extends Pick<SimulationOptions, "events" | "duration" | "untilTurned"> {
  /** The case's own operating point by default. */
  readonly dispatch?: Dispatch | undefined;
  /** Asks for the slopes of the lowest frequency too. A runner may ignore it. */
  readonly slopes?: boolean | undefined;
}

/** A job's run. It has the further fields only if the job asked for slopes and the run completed. */
export type JobSimulation = Simulation & {
  readonly slopes?: FrequencySlopes;
  /** In the order of the grid's `generators`. A slope cannot show the headroom below a valve limit that a unit exceeds. */
  readonly governors?: readonly (GovernorResponse | undefined)[];
};

export function simulateJob({ grid, records, options }: Setting, job: SimulationJob): JobSimulation {
  const { dispatch = { units: [] }, events = options.events } = job;
  const { duration = options.duration, untilTurned = options.untilTurned } = job;
  const warnings: string[] = [];
  const moved = withDispatch(grid, dispatch, { onWarning: (warning) => warnings.push(warning) });
  const perform = job.slopes ? simulateWithSlopes : simulate;
  const simulation = perform(moved, records, { ...options, events, duration, untilTurned });
  return {
    ...simulation,
    warnings: [...warnings, ...simulation.warnings],
    ...("slopes" in simulation && {
      governors: withGovernors(grid, records).generators.map(({ governor }) => governor),
    }),
  };
}
