import { Model, mul, square, sub, sum } from "@nadir/model";
import { createReducedSpace } from "@nadir/nn";
import { embed } from "../../embed/embed.ts";

/**
 * Minimizes `weights`ᵀy + pull·|x − center|² within `radius` of `center`. `stationarity` is the largest step of
 * projected gradient descent on the network itself, which is zero at a minimum whatever the formulation.
 */
export async function minimizeOverBox(network, formulation, { center, radius, weights, pull = 0 }) {
  const model = new Model();
  const x = center.map((start) => model.variable({ lower: start - radius, upper: start + radius, start }));
  const embedding = await embed(model, network, x, { formulation });
  try {
    const distances = pull === 0 ? [] : x.map((entry, index) => mul(pull, square(sub(entry, center[index]))));
    model.minimize(
      sum([...embedding.outputs.map((output, index) => mul(weights[index], output)), ...distances]),
    );
    const result = await model.solve();
    const point = result.value(x);
    const gradient = new Float64Array(point.length);
    createReducedSpace(network).gradient(Float64Array.from(point), Float64Array.from(weights), gradient);
    const steps = point.map((value, index) => {
      const offset = value - center[index];
      const moved = offset - gradient[index] - 2 * pull * offset;
      return Math.abs(Math.min(Math.max(moved, -radius), radius) - offset);
    });
    const { status, objective } = result;
    return { status, objective, point, gap: embedding.gap(result), stationarity: Math.max(...steps) };
  } finally {
    await embedding.release();
  }
}
