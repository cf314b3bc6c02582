import type { CompletedSimulation } from "@nadir/dynamics";
import type { Contingency, Grid } from "@nadir/power";
import { deviceKey } from "@nadir/power/internal";
import type { RunMany } from "../simulation/runner.ts";
import type { JobSimulation } from "../simulation/simulate-job.ts";
import { verifyingJob } from "../verify/verify-dispatch.ts";
import { type Axis, type OperatingPoint, positionOn } from "./axes.ts";
import { axisSlopes } from "./axis-slopes.ts";
import { hiddenSlope } from "./hidden-headroom.ts";
import { probeSlopes } from "./probe-slopes.ts";

/** An operating point, with a completed run for each contingency that was simulated there. */
export interface Centre {
  readonly point: OperatingPoint;
  readonly runs: readonly ((JobSimulation & CompletedSimulation) | undefined)[];
}

export interface SlopeSetting {
  readonly grid: Grid;
  readonly axes: readonly Axis[];
  readonly contingencies: readonly Contingency[];
  readonly minFrequency: number;
  /** The optimum without a floor. */
  readonly origin: OperatingPoint;
  readonly run: RunMany;
}

/** A contingency's first measurements, this many, look past every valve limit. Later ones do only for units that have risen past theirs. */
const SURVEYS = 2;
/** As a fraction of its reach: an axis that has moved less keeps the slope of its last probe. */
const LEAST_MOVE = 0.002;

/** Finds the slopes along the axes, from the runs that have them, from further runs, or else by probing. */
export class SlopeMeter {
  readonly #setting: SlopeSetting;
  /** For each contingency: how often it has been measured, and where each axis was last probed. */
  readonly #history: { visits: number; probedAt: number[] }[];

  constructor(setting: SlopeSetting) {
    this.#setting = setting;
    this.#history = setting.contingencies.map(() => ({ visits: 0, probedAt: [] }));
  }

  hasMeasured(contingency: number): boolean {
    return this.#history[contingency].visits > 0;
  }

  /** For each of the `wanted` contingencies, which the centre has runs of, the slope along each axis that has a new one. */
  async measure({ point, runs }: Centre, wanted: readonly number[]): Promise<(number | undefined)[][]> {
    const { grid, axes, contingencies, run } = this.#setting;
    const isProbing = this.#history.some(({ probedAt }) => probedAt.length > 0);
    const lacking = isProbing ? [] : wanted.filter((index) => !runs[index]?.slopes);
    const repeats = await run(
      lacking.map((index) => ({ ...verifyingJob(point, contingencies[index]), slopes: true })),
    );
    const measured = [];
    for (const index of wanted) {
      const atPoint = runs[index] as JobSimulation & CompletedSimulation;
      const { slopes, governors } = repeats[lacking.indexOf(index)] ?? atPoint;
      const local = slopes ? axisSlopes(grid, point, axes, slopes) : await this.#probe(point, atPoint, index);
      const isSurvey = this.#history[index].visits++ < SURVEYS;
      measured.push(this.#withHeadroom(local, point, index, governors, isSurvey));
    }
    return measured;
  }

  async #probe(
    point: OperatingPoint,
    atPoint: CompletedSimulation,
    index: number,
  ): Promise<(number | undefined)[]> {
    const { grid, axes, contingencies, run } = this.#setting;
    const { probedAt } = this.#history[index];
    const due = axes.filter((axis, at) => {
      const position = positionOn(axis, point);
      if (Math.abs(position - probedAt[at]) < LEAST_MOVE * axis.reach) return false;
      probedAt[at] = position;
      return true;
    });
    const slopes = await probeSlopes(due, { grid, run, contingency: contingencies[index], point, atPoint });
    return axes.map((axis) => slopes[due.indexOf(axis)]);
  }

  #withHeadroom(
    slopes: readonly (number | undefined)[],
    point: OperatingPoint,
    index: number,
    governors: JobSimulation["governors"],
    isSurvey: boolean,
  ): (number | undefined)[] {
    const { grid, axes, contingencies, origin, minFrequency } = this.#setting;
    const byUnit = new Map(
      grid.generators.map((unit, at) => [deviceKey(unit), governors?.[at] ?? unit.governor]),
    );
    for (const lost of contingencies[index].generators) byUnit.delete(deviceKey(lost));
    const worth = axes.reduce(
      (most, { part }, at) => (part === "mw" ? Math.max(most, -(slopes[at] ?? 0)) : most),
      0,
    );
    const dip = 1 - minFrequency / grid.frequency;
    return axes.map(({ part, units: [unit] }, at) => {
      const [slope, governor] = [slopes[at], byUnit.get(deviceKey(point.units[unit]))];
      if (slope === undefined || part !== "mw" || !governor) return slope;
      const looksFar = isSurvey || origin.units[unit].mw < governor.mwLimits.max;
      return slope + hiddenSlope(point.units[unit].mw, governor, { worth, dip, looksFar });
    });
  }
}
