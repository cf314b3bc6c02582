import type { UnitFunction } from "../graph/elementwise-functions.ts";
import type { ReluUnits } from "./relu-units.ts";

/** Has an evaluator compute (z + √(z² + w²))/2 for ReLU, where w is the looseness times the unit's scale. */
export class ReluSmoothing {
  readonly #listeners: (() => void)[] = [];
  /** 0 for a unit that needs no smoothing. */
  readonly #scales: Float64Array[] = [];
  #looseness = 0;

  /** Whoever keeps values or derivatives must drop them when the function changes. */
  onChange(listener: () => void): void {
    this.#listeners.push(listener);
  }

  setLooseness(looseness: number): void {
    if (looseness === this.#looseness) return;
    this.#looseness = looseness;
    for (const listener of this.#listeners) listener();
  }

  setUnits(node: number, { phases, scales }: ReluUnits): void {
    this.#scales[node] = scales.map((scale, unit) => (phases[unit] === 0 ? scale : 0));
    for (const listener of this.#listeners) listener();
  }

  functionAt(node: number): UnitFunction {
    const squaredWidth = (unit: number) => (this.#looseness * (this.#scales[node]?.[unit] ?? 0)) ** 2;
    return {
      value(x, unit) {
        const squared = squaredWidth(unit);
        // As ReLU plus a small term, it does not cancel for negative x.
        return Math.max(x, 0) + (squared && squared / (2 * (Math.sqrt(x * x + squared) + Math.abs(x))));
      },
      first(x, y, unit) {
        const squared = squaredWidth(unit);
        return squared === 0 ? Number(x > 0) : y / Math.sqrt(x * x + squared);
      },
      second(x, _, unit) {
        const squared = squaredWidth(unit);
        return squared && squared / (2 * (x * x + squared) ** 1.5);
      },
    };
  }
}
