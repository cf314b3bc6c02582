import type { Grid } from "@nadir/power";
import type { ModelRecord } from "../dyr/model-record.ts";
import { simulateWatched } from "../simulation/simulate.ts";
import type { SimulationOptions } from "../simulation/simulation.ts";
import type { SimulationWithSlopes } from "./frequency-slopes.ts";
import { runBackward } from "./run-backward.ts";
import { throughPowerFlow } from "./through-power-flow.ts";
import { Trajectory } from "./trajectory.ts";

/**
 * Runs as `simulate` does, and adds the slopes of the lowest frequency in every unit's output and set point and in
 * every load. One adjoint run, back from the nadir, gives them all.
 */
export function simulateWithSlopes(
  grid: Grid,
  records: readonly ModelRecord[],
  options: SimulationOptions = {},
): SimulationWithSlopes {
  let trajectory!: Trajectory;
  const run = simulateWatched(grid, records, options, (started) => {
    trajectory = new Trajectory(started);
    return (time) => trajectory.note(time);
  });
  if (run.status !== "completed") return run;
  const startSlopes = runBackward(trajectory, grid.frequency);
  const slopes = startSlopes && throughPowerFlow(grid, trajectory.started, startSlopes);
  if (slopes) return { ...run, slopes };
  const message = "the equations are singular on the way to the lowest frequency, so it has no slopes";
  return { status: "diverged", message, time: run.lowestAt, warnings: run.warnings };
}
