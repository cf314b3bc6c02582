import type { Layout } from "../problem/layout.ts";
import type { Point } from "./point.ts";

/** s_max: errors are scaled down once the average multiplier exceeds this. */
const MULTIPLIER_SCALE = 100;

/** How far a point is from the KKT conditions of the barrier problem. */
export class Optimality {
  primal = Number.NaN;
  dual = Number.NaN;
  dualScale = 1;
  complementarityScale = 1;
  averageProduct = 0;
  readonly lagrangianGradient: Float64Array;
  private smallestProduct = 0;
  private largestProduct = 0;
  private readonly productSummary: Float64Array;
  private readonly layout: Layout;

  constructor(layout: Layout) {
    this.layout = layout;
    this.lagrangianGradient = layout.arena.reals(layout.primalCount);
    this.productSummary = layout.arena.reals(3);
  }

  measure(point: Point): void {
    const { unknowns, signs } = this.layout.bounds;
    const { maxNorm, oneNorm, scatterSubtract, measureProducts } = this.layout.arena.loops;
    const { boundMultipliers, slacks } = point;
    const gradient = this.lagrangianGradient;
    gradient.set(point.stationarity);
    scatterSubtract(unknowns, signs, boundMultipliers, gradient);
    measureProducts(boundMultipliers, slacks, this.productSummary);
    const [smallest, largest, productSum] = this.productSummary;
    const multiplierSum = oneNorm(boundMultipliers);
    this.smallestProduct = smallest;
    this.largestProduct = largest;
    this.averageProduct = productSum / Math.max(1, slacks.length);
    this.primal = maxNorm(point.residuals);
    this.dual = maxNorm(gradient);
    this.complementarityScale = scaleFor(multiplierSum, slacks.length);
    this.dualScale = scaleFor(
      multiplierSum + oneNorm(point.rowMultipliers),
      slacks.length + this.layout.rowCount,
    );
  }

  /** ‖slack∘z − μ‖∞ */
  complementarity(barrier: number): number {
    return Math.max(0, this.largestProduct - barrier, barrier - this.smallestProduct);
  }

  /** E_μ. A gradient of the Lagrangian up to `dualNoise` counts as zero. */
  error(barrier: number, dualNoise = 0): number {
    const dual = this.dual <= dualNoise ? 0 : this.dual / this.dualScale;
    return Math.max(dual, this.primal, this.complementarity(barrier) / this.complementarityScale);
  }
}

function scaleFor(sum: number, count: number): number {
  return Math.max(1, sum / Math.max(1, count) / MULTIPLIER_SCALE);
}
