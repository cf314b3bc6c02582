import type { CompletedSimulation } from "@nadir/dynamics";
import type { Contingency, Grid } from "@nadir/power";
import type { RunMany } from "../simulation/runner.ts";
import { hasNadir, verifyingJob } from "../verify/verify-dispatch.ts";
import { type Axis, type OperatingPoint, positionOn } from "./axes.ts";
import { moveAlong } from "./move-along.ts";

interface Probing {
  readonly grid: Grid;
  readonly run: RunMany;
  readonly contingency: Contingency;
  readonly point: OperatingPoint;
  readonly atPoint: CompletedSimulation;
}

/** A probe's length, as a fraction of its axis's reach. */
const LENGTHS = { mw: 0.01, mvar: 0.2 };
/** A probe lasts at least this long, and at least twice the time to the point's nadir. */
const LEAST_SECONDS = 4;

/** For a runner that gives no slopes: a finite difference along each axis, or nothing where its run fails. */
export async function probeSlopes(
  axes: readonly Axis[],
  { grid, run, contingency, point, atPoint }: Probing,
): Promise<(number | undefined)[]> {
  const steps = axes.map((axis) => {
    const length = LENGTHS[axis.part] * axis.reach;
    return positionOn(axis, point) - length < axis.limits.min ? length : -length;
  });
  const duration = Math.max(LEAST_SECONDS, 2 * atPoint.lowestAt);
  const probes = await run(
    axes.map((axis, index) => ({
      ...verifyingJob(moveAlong(grid, point, axis, steps[index]), contingency),
      duration,
    })),
  );
  return probes.map((probe, index) =>
    hasNadir(probe) ? (probe.lowestFrequency - atPoint.lowestFrequency) / steps[index] : undefined,
  );
}
