import type { Layout } from "../problem/layout.ts";

/** A primal-dual search direction. */
export class Step {
  /** The Newton system's unknowns: `primal`, then `rowMultipliers`. */
  readonly unknowns: Float64Array;
  readonly primal: Float64Array;
  readonly rowMultipliers: Float64Array;
  readonly boundMultipliers: Float64Array;
  readonly slacks: Float64Array;

  constructor({ arena, primalCount, rowCount, bounds }: Layout) {
    this.unknowns = arena.reals(primalCount + rowCount);
    this.primal = this.unknowns.subarray(0, primalCount);
    this.rowMultipliers = this.unknowns.subarray(primalCount);
    this.boundMultipliers = arena.reals(bounds.values.length);
    this.slacks = arena.reals(bounds.values.length);
  }

  copyFrom(source: Step): void {
    this.unknowns.set(source.unknowns);
    this.boundMultipliers.set(source.boundMultipliers);
    this.slacks.set(source.slacks);
  }
}
