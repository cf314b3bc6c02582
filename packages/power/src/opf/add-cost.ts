import { dot, type Expression, type Model, sum, type Variable } from "@nadir/model";
import { GridError } from "../grid/grid-error.ts";
import { describeUnit } from "../grid/identify.ts";
import type { WarningTally } from "../grid/warning-tally.ts";
import type { GridState } from "./add-state.ts";
import { fitCostCurve, isConvex } from "./fit-cost-curve.ts";

/** The cost of a state's dispatch in $/h. Each unit's output is a convex combination of its curve's points. */
export function addCost(
  model: Model,
  { units, topology: { baseMva } }: GridState,
  warnings: WarningTally,
): Expression {
  const costs: number[] = [];
  const allWeights: Variable[] = [];
  for (const { generator, active } of units) {
    const unit = describeUnit(generator);
    if (!generator.cost) throw new GridError({ reason: `${unit} has no cost` });
    const points = fitCostCurve(generator.cost.points, generator.mwLimits, baseMva);
    if (!isConvex(points))
      warnings.add("cost curves that are not convex are replaced by their convex hull", unit);
    const weights = points.map(({ cost }, index) => {
      const weight = model.variable({
        name: () => `cost weight ${index + 1} of ${unit}`,
        lower: 0,
        upper: 1,
        start: 0,
      });
      costs.push(cost);
      allWeights.push(weight);
      return weight;
    });
    const mismatch = dot([...points.map(({ mw }) => mw / baseMva), -1], [...weights, active]);
    model.constrain(sum(weights), { equals: 1, name: () => `cost weights of ${unit}` });
    model.constrain(mismatch, { equals: 0, name: () => `cost curve of ${unit}` });
  }
  return dot(costs, allWeights);
}
