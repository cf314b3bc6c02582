import { add, isSolved, mul } from "@nadir/model";
import type { ScopfSolveOptions } from "@nadir/power";
import type { Study } from "./build-study.ts";
import { BINDING_GAP, type Outcome, solveStudy } from "./solve-study.ts";

/** The price of falling short of the floor, for each Hz, in multiples of the dispatch's cost. */
const SHORTFALL_PRICE = 20;
const MOST_ROWS_LISTED = 10;

/** Solves for the dispatch that comes nearest to the floor, which stays soft in this study. `cost` sets the scale. */
export async function solveNearest(
  study: Study,
  cost: number,
  options?: ScopfSolveOptions,
): Promise<Outcome> {
  const { scopf, floor } = study;
  if (!floor) return solveStudy(study, options);
  const { model } = scopf;
  const price = SHORTFALL_PRICE * Math.max(1, Math.abs(cost) || 0);
  const shortfall = model.variable({ name: "frequency shortfall", lower: 0 });
  for (const [index, { row }] of floor.rows.entries()) {
    row.lower = Number.NEGATIVE_INFINITY;
    model.constrain(add(floor.embedding.outputs[index], shortfall), { lower: floor.minFrequency });
  }
  model.minimize(add(model.objective, mul(price, shortfall)));
  const outcome = await solveStudy(study, options);
  const short = floor.minFrequency - (outcome.predicted?.lowestFrequency ?? floor.minFrequency);
  return { ...outcome, objective: outcome.objective - price * Math.max(0, short) };
}

/** The nearest dispatch as the answer to a `strict` solve that found none, if it shows the floor to be the cause. */
export function blameFloor({ floor }: Study, strict: Outcome, nearest: Outcome): Outcome | undefined {
  const { predicted } = nearest;
  if (!floor || !predicted || !isSolved(nearest)) return undefined;
  const { minFrequency: bound, lowestFrequency, buses } = predicted;
  if (bound - lowestFrequency < BINDING_GAP) return undefined;
  const worstRows = floor.rows
    .map(({ row: { name, index } }, at) => {
      const value = buses[at].frequency;
      return { name, index, value, bound, violation: bound - value };
    })
    .filter(({ violation }) => violation > 0)
    .sort((first, second) => second.violation - first.violation)
    .slice(0, MOST_ROWS_LISTED);
  const seconds = { ...nearest.seconds };
  for (const part of Object.keys(seconds) as (keyof typeof seconds)[]) seconds[part] += strict.seconds[part];
  return {
    ...nearest,
    status: "infeasible",
    message: `The ${bound} Hz floor is out of reach: the best dispatch that was found is predicted to hold ${lowestFrequency.toFixed(4)} Hz.`,
    iterations: strict.iterations + nearest.iterations,
    seconds,
    violation: bound - lowestFrequency,
    worstRows,
    binding: [],
    predicted: { ...predicted, price: 0, isOutOfReach: true },
  };
}
