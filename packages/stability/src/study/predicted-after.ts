import type { Prediction } from "./solve-study.ts";

/**
 * The lowest Hz predicted after the named contingency, which is one of `outageCount`. An output that names no contingency
 * counts only if there is just one: among several it says nothing of any.
 */
export function predictedAfter(
  predicted: Prediction | undefined,
  name: string | undefined,
  outageCount = 1,
): number | undefined {
  const unnamed = outageCount === 1 ? name : undefined;
  const buses = predicted?.buses.filter(({ contingency = unnamed }) => contingency === name) ?? [];
  if (buses.length === 0) return undefined;
  return buses.reduce((least, { frequency }) => Math.min(least, frequency), Number.POSITIVE_INFINITY);
}
