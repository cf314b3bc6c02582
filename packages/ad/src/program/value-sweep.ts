import type { Completion } from "../expression/call.ts";
import type { Parts } from "../graph/split-definitions.ts";
import { sequence } from "../support/sequence.ts";
import type { System } from "./system.ts";

/** Returns the function that computes all defined quantities from the variables and parameters, level by level. */
export function valueSweep(system: System, { offsets, linear }: Parts): () => Completion {
  const { values, variableCount, levelStart } = system;
  const levels: (() => Completion)[][] = levelStart.slice(1).map(() => []);
  const byLevel = (owners: Int32Array, run: (from: number, to: number) => void) => {
    for (let from = 0; from < owners.length; ) {
      const level = firstAbove(levelStart, owners[from]) - 1;
      const to = firstAbove(owners, levelStart[level + 1] - 1);
      levels[level].push(run.bind(undefined, from, to));
      from = to;
    }
  };
  byLevel(linear.owners, (from, to) => addLinearTerms(linear, from, to, values));
  for (const group of system.groups) {
    byLevel(group.owners, (from, to) => group.addValues(from, to, values, values, values));
  }
  for (const block of system.blocks) levels[block.level].push(() => block.updateValues(values));
  const steps = levels.flat();
  return () => {
    values.set(offsets, variableCount);
    return sequence(steps.length, (step) => steps[step]());
  };
}

function addLinearTerms(linear: Parts["linear"], from: number, to: number, values: Float64Array): void {
  const { owners, sources, coefficients } = linear;
  for (let term = from; term < to; term++) values[owners[term]] += coefficients[term] * values[sources[term]];
}

/** The first position in an ascending list whose number exceeds `bound`. */
function firstAbove(sorted: ArrayLike<number>, bound: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] > bound) high = middle;
    else low = middle + 1;
  }
  return low;
}
