import type { Grid } from "@nadir/power";
import { dispatchRow } from "../dispatch/dispatch-row.ts";
import type { Surrogate } from "../floor/frequency-floor.ts";
import { columnNames, surrogateLayout } from "../surrogate/surrogate-layout.ts";
import { usuallyCovered } from "../verify/covered-contingencies.ts";
import { isHopeless, verifyingJob } from "../verify/verify-dispatch.ts";
import { isLost, listAxes, operatingPoint, positionOn } from "./axes.ts";
import { type BaseSurrogate, baseSurrogate, predictLowest } from "./base-surrogate.ts";
import { centreAt, type Descent, descend, lowest } from "./descend.ts";
import type { Centre } from "./measure-slopes.ts";
import { moveAlong } from "./move-along.ts";
import type { Trial, Trials } from "./trials.ts";

interface Search extends Pick<Descent, "minFrequency" | "probeAll"> {
  readonly grid: Grid;
  readonly surrogates: readonly Surrogate[];
}

/** In Hz. A surrogate that errs by more, with or without its floor, would mislead more than it helps. */
const TRUSTED_ERROR = 0.03;
/** A second descent starts from a given surrogate's dispatch if that holds and is cheaper by this fraction. */
const WORTHWHILE_SAVING = 1e-3;
/** While runs fail, the lost units keep only these fractions of their output above their minimum. */
const RETREATS = [0.5, 0];

/**
 * Descends from the given surrogate's optimum if that surrogate deserves trust, and otherwise from the optimum
 * without a floor, so that a poor surrogate leaves no mark on the answer.
 */
export async function search(trials: Trials, { surrogates, ...search }: Search): Promise<void> {
  const { grid, minFrequency } = search;
  const given = surrogates.length > 0 ? await trials.withGiven(surrogates) : undefined;
  const free = await trials.withGiven([]);
  if (!free.simulated || free.simulated.runs.some(isHopeless)) return;

  const { contingencies, run } = trials;
  const usual = usuallyCovered(free.study.scopf);
  const descent: Descent = {
    ...search,
    run,
    contingencies,
    columns: new Map(columnNames(surrogateLayout(grid)).inputs.map((name, column) => [name, column])),
    axes: listAxes(free.study.scopf.base.topology, free.outcome.dispatch, contingencies),
    bases: [],
    namesContingencies:
      contingencies.length > 1 || usual.length > 1 || usual[0].name !== contingencies[0].name,
    origin: operatingPoint(grid, free.outcome),
    cost: free.outcome.objective,
    runsAtOrigin: free.simulated.runs,
  };
  const [atGiven, atFree] = [given, free].map(
    (trial) => trial && centreAt(operatingPoint(grid, trial.outcome), trial.runs),
  );
  const bases = given && atGiven ? trustedBases(given, [atGiven, atFree ?? atGiven], descent) : [];
  const startsAtGiven = lowest(free) < minFrequency && (bases.some(Boolean) || !atFree);
  const start = (startsAtGiven ? atGiven : undefined) ?? atFree ?? (await retreat(descent));
  if (!start) return;
  await descend(trials, start, { ...descent, bases });

  if (!given || !atGiven || lowest(given) < minFrequency) return;
  const bar = given.outcome.objective + WORTHWHILE_SAVING * Math.abs(given.outcome.objective);
  const isBeaten = trials.all.some(
    (trial) => trial.refined && lowest(trial) >= minFrequency && trial.outcome.objective <= bar,
  );
  if (!isBeaten) await descend(trials, atGiven, descent);
}

function trustedBases(
  { study }: Trial,
  centres: readonly Centre[],
  { grid, contingencies, columns, minFrequency }: Descent,
): (BaseSurrogate | undefined)[] {
  return contingencies.map((contingency, index) => {
    const base = baseSurrogate(study.floor?.surrogates ?? [], contingency, columns);
    if (!base) return undefined;
    const isNear = ({ point, runs }: Centre): boolean => {
      const lowestFrequency = runs[index]?.lowestFrequency ?? Number.NaN;
      // Far below the floor, a rough prediction is enough to push the dispatch the right way.
      const allowed = TRUSTED_ERROR + Math.max(0, minFrequency - lowestFrequency) / 4;
      return Math.abs(predictLowest(base, dispatchRow(grid, point)) - lowestFrequency) <= allowed;
    };
    return centres.every(isNear) ? base : undefined;
  });
}

/** A failed run has no slope to follow, so this looks for a start with smaller losses. */
async function retreat({ grid, origin, axes, contingencies, run }: Descent): Promise<Centre | undefined> {
  const lost = axes.filter(
    ({ part, units }) => part === "mw" && isLost(origin.units[units[0]], contingencies),
  );
  for (const kept of RETREATS) {
    const point = lost.reduce(
      (moved, axis) =>
        moveAlong(grid, moved, axis, (1 - kept) * (axis.limits.min - positionOn(axis, origin))),
      origin,
    );
    const centre = centreAt(
      point,
      await run(contingencies.map((contingency) => verifyingJob(point, contingency))),
    );
    if (centre) return centre;
  }
  return undefined;
}
