import type { JobSimulation } from "../simulation/simulate-job.ts";
import { hasNadir, lowestOf, type Verification, verifyingJob } from "../verify/verify-dispatch.ts";
import { type OperatingPoint, operatingPoint } from "./axes.ts";
import { type FitSetting, FrequencyFit } from "./frequency-fit.ts";
import { type Centre, SlopeMeter, type SlopeSetting } from "./measure-slopes.ts";
import { halfway } from "./move-along.ts";
import type { Trial, Trials } from "./trials.ts";

export interface Descent extends FitSetting, SlopeSetting {
  /** The cost and the runs of the optimum without a floor. */
  readonly cost: number;
  readonly runsAtOrigin: Verification["runs"];
  /** Whether to measure the slopes even of the contingencies that hold. */
  readonly probeAll: boolean;
}

/** In Hz. The simulated frequency is to end within this much above the floor. */
export const BAND = 0.001;
/** In Hz. The network is made to predict this much too low, so that a dispatch at its floor lands inside the band. */
const MARGIN = 0.3 * BAND;
/** Measuring ends when a round changes the cost at the floor by less than this fraction. */
const COST_TOLERANCE = 1e-4;
const MAX_MEASURING_ROUNDS = 10;
/** Every so many rounds simulate all contingencies, lest one that is not watched be found late. */
const FULL_CHECK_INTERVAL = 4;
const MAX_ROUNDS = 20;

/** There is none unless the point was simulated, and every run has a nadir. */
export function centreAt(point: OperatingPoint, runs: Trial["runs"]): Centre | undefined {
  const completed = runs.map((run) => (run && hasNadir(run) ? run : undefined));
  return runs.length > 0 && completed.every((run, index) => run === runs[index])
    ? { point, runs: completed }
    : undefined;
}

/** Measures slopes, refits, solves and simulates until the dispatch settles, whether at the floor, above it or short of it. */
export async function descend(trials: Trials, start: Centre, descent: Descent): Promise<void> {
  const { minFrequency, cost, bases, probeAll, runsAtOrigin } = descent;
  const fit = new FrequencyFit(descent);
  const meter = new SlopeMeter(descent);
  const isCorrection = bases.some(Boolean);
  const isLow = (run: JobSimulation): boolean => lowestOf(run) < minFrequency + MARGIN;
  const learn = async (
    at: Centre,
    isWanted: (run: JobSimulation, index: number) => boolean,
  ): Promise<void> => {
    fit.anchor(at);
    const wanted = at.runs.flatMap((run, index) => (run && isWanted(run, index) ? [index] : []));
    for (const [position, slopes] of (await meter.measure(at, wanted)).entries())
      fit.record(at.point, wanted[position], slopes);
  };
  await learn(start, (run, index) => probeAll || isLow(run) || isLow(runsAtOrigin[index]));
  let centre = start;
  let previous: Trial | undefined;
  let isSettled = false;
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    const trial = await trials.withRefined(
      { network: fit.network(centre.point, MARGIN), isCorrection },
      cost,
      {
        slopes: !isSettled && round < MAX_MEASURING_ROUNDS,
        checksAll: round % FULL_CHECK_INTERVAL === 0,
      },
    );
    const { outcome, simulated, runs, isShort } = trial;
    if (!simulated) return;
    const point = operatingPoint(descent.grid, outcome);
    const next = centreAt(point, runs);
    if (!next) {
      // A failed run has no slopes. One from halfway there that falls under the floor shows what the curves missed.
      const between = halfway(centre.point, point);
      for (const [index, run] of runs.entries()) {
        if (!run || hasNadir(run)) continue;
        const [retry] = await descent.run([
          { ...verifyingJob(between, descent.contingencies[index]), slopes: true },
        ]);
        if (hasNadir(retry) && isLow(retry))
          await learn(
            { point: between, runs: runs.map((_, at) => (at === index ? retry : undefined)) },
            isLow,
          );
        else fit.avoid(centre, point, index);
      }
      continue;
    }
    const excess = lowest(trial) - minFrequency;
    const isFree = !binds(trial) && outcome.objective - cost <= COST_TOLERANCE * Math.abs(cost);
    if (isFree && excess >= 0) return;
    const isNew = (run: JobSimulation | undefined, index: number): boolean =>
      run !== undefined && isLow(run) && !meter.hasMeasured(index);
    isSettled =
      !runs.some(isNew) &&
      (isSettled || round >= MAX_MEASURING_ROUNDS || (previous !== undefined && isAlike(previous, trial)));
    if (isSettled && (isShort ? excess < 0 : excess >= 0 && excess <= BAND)) return;
    const mayBind = (run: JobSimulation): boolean =>
      run.slopes !== undefined || isLow(run) || lowestOf(run) === lowest(trial);
    await learn(next, (run) => !isSettled && mayBind(run));
    centre = next;
    previous = trial;
  }
}

export function lowest({ simulated }: Trial): number {
  return simulated?.lowestFrequency ?? Number.NEGATIVE_INFINITY;
}

export function binds({ outcome }: Trial): boolean {
  return (outcome.predicted?.price ?? 0) > 0;
}

/** Whether the two would cost the same at one frequency or, short of the floor, came equally near it. */
function isAlike(before: Trial, after: Trial): boolean {
  const rise = lowest(after) - lowest(before);
  if (after.isShort) return Math.abs(rise) < BAND;
  const { objective, predicted } = after.outcome;
  const saving = before.outcome.objective - objective + (predicted?.price ?? 0) * rise;
  return Math.abs(saving) < COST_TOLERANCE * Math.abs(objective);
}
