import type { Cost } from "../grid/grid.ts";
import { PIECEWISE_LINEAR, POLYNOMIAL } from "../matpower/read-costs.ts";

/** A cost as MATPOWER and PowerModels list it, for an output counted in units of `baseMw`. */
export function costParameters(cost: Cost, baseMw = 1): { model: number; ncost: number; cost: number[] } {
  if (cost.kind === "polynomial") {
    const scaled = cost.coefficients.map((coefficient, degree) => coefficient * baseMw ** degree);
    return { model: POLYNOMIAL, ncost: scaled.length, cost: scaled.reverse() };
  }
  const pairs = cost.points.flatMap((point) => [point.mw / baseMw, point.cost]);
  return { model: PIECEWISE_LINEAR, ncost: cost.points.length, cost: pairs };
}
