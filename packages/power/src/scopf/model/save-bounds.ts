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
