import type { State } from "../method/state.ts";
import { maxNorm } from "../vectors.ts";

/**
 * Tells when inexact derivatives keep the Lagrangian's gradient from falling: it is small enough to be
 * their noise, and a full Newton step has failed to halve it.
 */
export class NoiseFloor {
  private readonly relativeNoise: number;
  private previousDual = Infinity;

  constructor(relativeNoise: number) {
    this.relativeNoise = relativeNoise;
  }

  /** The size up to which the gradient at the current point is noise, or 0. Call once per iteration. */
  estimate({ current, layout, optimality, report }: State): number {
    const hasStalled = report.primalStep > 0.9 && optimality.dual > this.previousDual / 2;
    this.previousDual = optimality.dual;
    if (this.relativeNoise === 0 || !hasStalled) return 0;
    const { rows, columns } = layout.jacobian;
    const termSizes = current.gradient.map(Math.abs);
    for (let entry = 0; entry < rows.length; entry++) {
      termSizes[columns[entry]] += Math.abs(current.jacobian[entry] * current.rowMultipliers[rows[entry]]);
    }
    return this.relativeNoise * maxNorm(termSizes);
  }
}
