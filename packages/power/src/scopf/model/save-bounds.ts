import type { Constraint, Variable } from "@nadir/model";

/** Gives a function that brings back the present bounds. */
export function saveBounds(targets: readonly (Variable | Constraint)[]): () => void {
  const kept = [...targets];
  const lowers = Float64Array.from(kept, ({ lower }) => lower);
  const uppers = Float64Array.from(kept, ({ upper }) => upper);
  return () => {
    for (const [index, target] of kept.entries()) {
      target.lower = lowers[index];
      target.upper = uppers[index];
    }
  };
}

/** Some of a model's variables and rows. */
export interface Part {
  readonly variables: readonly Variable[];
  readonly rows: readonly Constraint[];
}

/** A model never shrinks, but the solver drops fixed variables and unbounded rows. */
export function switchOff({ variables, rows }: Part): void {
  for (const variable of variables) Object.assign(variable, { lower: 0, upper: 0 });
  for (const row of rows)
    Object.assign(row, { lower: Number.NEGATIVE_INFINITY, upper: Number.POSITIVE_INFINITY });
}
