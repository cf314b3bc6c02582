import { addTransposedProduct, type Bounds, type Layout } from "../problem/layout.ts";
import { EPSILON } from "../vectors.ts";

/** κ_d: a slight pull towards a lone bound, without which the barrier alone could push an unknown to infinity. */
export const DAMPING = 1e-5;
/** κ_Σ: how far a bound's multiplier may stray from μ/slack. */
const MULTIPLIER_CORRIDOR = 1e10;
const BOUND_SHIFT = EPSILON ** 0.75;

/** A primal-dual iterate with everything that has been evaluated at it. */
export class Point {
  readonly primal: Float64Array;
  readonly rowMultipliers: Float64Array;
  readonly boundMultipliers: Float64Array;
  /** The distance to each bound. */
  readonly slacks: Float64Array;
  readonly residuals: Float64Array;
  readonly gradient: Float64Array;
  readonly jacobian: Float64Array;
  /** ∇f + Aᵀy: the Lagrangian's gradient without the bounds' part. */
  readonly stationarity: Float64Array;
  objective = Number.NaN;
  /** θ = ‖c‖₁ */
  infeasibility = Number.NaN;
  /** The barrier terms per unit of μ. */
  barrierTerm = Number.NaN;
  private readonly layout: Layout;

  constructor(layout: Layout) {
    this.layout = layout;
    this.primal = new Float64Array(layout.primalCount);
    this.rowMultipliers = new Float64Array(layout.rowCount);
    this.boundMultipliers = new Float64Array(layout.bounds.values.length);
    this.slacks = new Float64Array(layout.bounds.values.length);
    this.residuals = new Float64Array(layout.rowCount);
    this.gradient = new Float64Array(layout.primalCount);
    this.jacobian = new Float64Array(layout.jacobian.rows.length);
    this.stationarity = new Float64Array(layout.primalCount);
  }

  /** φ_μ */
  barrierObjective(barrier: number): number {
    return this.objective + barrier * this.barrierTerm;
  }

  measureSlacks(barrier: number): void {
    const { bounds } = this.layout;
    const { unknowns, signs, values, oneSided } = bounds;
    const { primal, slacks } = this;
    const smallest = EPSILON * Math.min(1, barrier);
    let damped = 0;
    let logarithms = 0;
    let product = 1;
    for (let bound = 0; bound < slacks.length; bound++) {
      let slack = signs[bound] * (primal[unknowns[bound]] - values[bound]);
      if (slack < smallest) slack = shiftBound(bounds, bound, primal[unknowns[bound]]);
      slacks[bound] = slack;
      damped += oneSided[bound] * slack;
      // One logarithm serves as many slacks as fit in a product.
      product *= slack;
      if (product < 1e-100 || product > 1e100) {
        logarithms += Math.log(product);
        product = 1;
      }
    }
    this.barrierTerm = DAMPING * damped - (logarithms + Math.log(product));
  }

  measureStationarity(): void {
    this.stationarity.set(this.gradient);
    addTransposedProduct(this.layout, this.jacobian, this.rowMultipliers, this.stationarity);
  }

  /** Keeps Σ = z/slack near the barrier's Hessian, as the convergence proof requires. */
  confineBoundMultipliers(barrier: number): void {
    const { boundMultipliers, slacks } = this;
    const highest = barrier * MULTIPLIER_CORRIDOR;
    const lowest = barrier / MULTIPLIER_CORRIDOR;
    for (let bound = 0; bound < slacks.length; bound++) {
      const product = boundMultipliers[bound] * slacks[bound];
      if (product > highest) boundMultipliers[bound] = highest / slacks[bound];
      else if (product < lowest) boundMultipliers[bound] = lowest / slacks[bound];
    }
  }

  copyFrom(source: Point): void {
    this.primal.set(source.primal);
    this.rowMultipliers.set(source.rowMultipliers);
    this.boundMultipliers.set(source.boundMultipliers);
    this.slacks.set(source.slacks);
    this.residuals.set(source.residuals);
    this.gradient.set(source.gradient);
    this.jacobian.set(source.jacobian);
    this.stationarity.set(source.stationarity);
    this.objective = source.objective;
    this.infeasibility = source.infeasibility;
    this.barrierTerm = source.barrierTerm;
  }
}

/** Rounding has put an unknown on its bound: moves the bound away and returns the new slack. */
function shiftBound({ signs, values }: Bounds, bound: number, position: number): number {
  const slack = BOUND_SHIFT * Math.max(1, Math.abs(position));
  values[bound] = position - signs[bound] * slack;
  return slack;
}
