import type { Layout } from "../problem/layout.ts";

/** A primal-dual search direction. */
export class Step {
  /** The Newton system's unknowns: `primal`, then `rowMultipliers`. */
  readonly unknowns: Float64Array;
  readonly primal: Float64Array;
  readonly rowMultipliers: Float64Array;
  readonly boundMultipliers: Float64Array;
  readonly slacks: Float64Array;

  constructor({ primalCount, rowCount, bounds }: Layout) {
    this.unknowns = new Float64Array(primalCount + rowCount);
    this.primal = this.unknowns.subarray(0, primalCount);
    this.rowMultipliers = this.unknowns.subarray(primalCount);
    this.boundMultipliers = new Float64Array(bounds.values.length);
    this.slacks = new Float64Array(bounds.values.length);
  }

  copyFrom(source: Step): void {
    this.unknowns.set(source.unknowns);
    this.boundMultipliers.set(source.boundMultipliers);
    this.slacks.set(source.slacks);
  }
}

/** The longest step, up to 1, that uses up at most `fraction` of any of the positive `values`. */
export function fractionToBoundary(values: Float64Array, changes: Float64Array, fraction: number): number {
  let length = 1;
  for (let index = 0; index < values.length; index++) {
    const room = fraction * values[index];
    if (room + length * changes[index] < 0) length = -room / changes[index];
  }
  return length;
}
