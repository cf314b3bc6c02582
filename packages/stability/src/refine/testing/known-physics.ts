import { forward, multilayerPerceptron } from "@nadir/nn";
import { columnNames, dispatchRow, surrogateLayout } from "../../index.ts";

/**
 * A network for the loss of `lost`: 60 Hz less `slope` for each of its MW, and less again where a helper, in running
 * above 70% of its limit, gives up headroom. It is concave, so its study has one optimum to compare with.
 */
export function knownNetwork(grid, { lost, slope, helpers = [], offset = 0 }) {
  const { inputs } = columnNames(surrogateLayout(grid));
  const weights = new Float64Array((helpers.length + 1) * inputs.length);
  for (const [row, { bus, id }] of [lost, ...helpers].entries())
    weights[row * inputs.length + inputs.indexOf(`pg_${bus}_${id}`)] = 1;
  // Far above its bend, the first unit is linear.
  const bias = [50, ...helpers.map(({ mwLimits }) => -0.7 * mwLimits.max)];
  const outward = Float64Array.from([-slope, ...helpers.map(() => -slope / 2)]);
  return multilayerPerceptron(
    [
      { weights, bias, activation: "softplus" },
      { weights: outward, bias: [60 + 50 * slope + offset] },
    ],
    { metadata: { "nadir.output_names": JSON.stringify([`fmin_${lost.bus}`]) } },
  );
}

/** A runner whose simulator is a network for each lost unit. A run under `collapse` Hz loses synchronism. Its slopes are central differences. */
export function networkRunner(grid, networkFor, { collapse = 0, givesSlopes = true } = {}) {
  const simulate = ({ dispatch, events: [{ unit }], slopes }) => {
    const frequencyAt = (units) => forward(networkFor(unit), dispatchRow(grid, { ...dispatch, units }))[0];
    const lowestFrequency = frequencyAt(dispatch.units);
    const slopesOf = ({ bus, id }) => {
      const [below, above] = [-0.005, 0.005].map((step) =>
        frequencyAt(
          dispatch.units.map((it) => (it.bus === bus && it.id === id ? { ...it, mw: it.mw + step } : it)),
        ),
      );
      return { bus, id, mw: (above - below) / 0.01, mvar: 0, voltageSetpoint: 0 };
    };
    const loads = grid.loads.map(({ bus, id }) => ({ bus, id, mw: 0, mvar: 0 }));
    if (lowestFrequency < collapse)
      return { status: "lost-synchronism", message: "out of step", time: 1, warnings: [] };
    const buses = grid.buses.map(({ number }) => ({ bus: number, lowestFrequency }));
    return {
      status: "completed",
      lowestFrequency,
      lowestBus: unit.bus,
      lowestAt: 1,
      buses,
      drift: 0,
      warnings: [],
      ...(slopes && givesSlopes && { slopes: { units: grid.generators.map(slopesOf), loads } }),
    };
  };
  return async (jobs) => jobs.map(simulate);
}
