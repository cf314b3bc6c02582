import {
  type GridEvent,
  type ModelRecord,
  type Simulation,
  type SimulationOptions,
  simulate,
} from "@nadir/dynamics";
import type { Grid } from "@nadir/power";
import type { Dispatch } from "./dispatch.ts";
import { withDispatch } from "./with-dispatch.ts";

/** What all runs share, as plain data that a worker can be sent. */
export interface Setting {
  readonly grid: Grid;
  readonly records: readonly ModelRecord[];
  readonly options: SimulationOptions;
}

/** One run: an operating point, and what befalls it. */
export interface SimulationJob {
  /** The case's own operating point by default. */
  readonly dispatch?: Dispatch | undefined;
  /** Those of the runner's options by default. */
  readonly events?: readonly GridEvent[] | undefined;
}

export function simulateJob(
  { grid, records, options }: Setting,
  { dispatch = { units: [] }, events = options.events }: SimulationJob,
): Simulation {
  const warnings: string[] = [];
  const moved = withDispatch(grid, dispatch, { onWarning: (warning) => warnings.push(warning) });
  const simulation = simulate(moved, records, { ...options, events });
  return { ...simulation, warnings: [...warnings, ...simulation.warnings] };
}
