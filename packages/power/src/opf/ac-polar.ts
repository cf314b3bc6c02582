import { cos, mul, sin, square, sub, type Variable } from "@nadir/model";
import { positionOf } from "../grid/topology.ts";
import type { NetworkForm, Voltages } from "./network-form.ts";

export interface PolarVoltages extends Voltages {
  readonly angles: readonly Variable[];
}

/** The exact AC equations in voltage magnitude and angle, from a flat start. */
export const acPolar: NetworkForm<PolarVoltages> = {
  addVoltages(model, { topology, suffix }, limitsOf) {
    const { buses, references } = topology;
    const angles = buses.map((bus) =>
      model.variable({ name: () => `angle at bus ${bus.number}${suffix}`, start: 0 }),
    );
    const magnitudes = buses.map((bus) => {
      const { min, max } = limitsOf(bus);
      return model.variable({
        name: () => `voltage at bus ${bus.number}${suffix}`,
        lower: min,
        upper: max,
        start: 1,
      });
    });
    for (const { number } of references) {
      model.constrain(angles[positionOf(topology, number)], {
        equals: 0,
        name: `reference angle at bus ${number}${suffix}`,
      });
    }
    return {
      angles,
      magnitudes,
      squaredMagnitudes: magnitudes.map((magnitude) => square(magnitude)),
      couple(from, to, limits) {
        const difference = sub(angles[from], angles[to]);
        const product = mul(magnitudes[from], magnitudes[to]);
        const name = (): string => `angle from bus ${buses[from].number} to bus ${buses[to].number}${suffix}`;
        return {
          real: mul(product, cos(difference)),
          imaginary: mul(product, sin(difference)),
          angleRow: limits && model.constrain(difference, { lower: limits.min, upper: limits.max, name }),
        };
      },
    };
  },
};
