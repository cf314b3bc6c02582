import type { Point } from "../method/point.ts";
import { type Layout, listBounds } from "./layout.ts";
import type { Problem } from "./problem.ts";
import type { ScaledProblem } from "./scaled-problem.ts";

/** ρ, the price of a unit of infeasibility. */
export const INFEASIBILITY_PRICE = 1000;

/**
 * minimize ρ·Σ(p + n) + √μ/2·‖D·(x − x_R)‖² subject to c(w) − p + n = 0 and p, n ≥ 0,
 * where x_R is the point at which the regular phase stalled and D = diag(1/max(1, |x_R|)).
 * Each row's p and n follow the regular problem's unknowns, side by side. Idle and defining rows have none.
 */
export class RestorationProblem implements Problem {
  readonly objectiveWeight = 0;
  readonly layout: Layout;
  readonly addedCurvature: Float64Array;
  private readonly regular: ScaledProblem;
  private readonly anchor: Float64Array;

  constructor(regular: ScaledProblem, stalled: Point, definingRows: readonly number[] = []) {
    const base = regular.layout;
    const { arena } = base;
    const rigid = new Set([...base.idleRows, ...definingRows]);
    const auxiliaryRows = Array.from(base.auxiliaryRows);
    const auxiliarySigns = Array.from(base.auxiliarySigns);
    for (let row = 0; row < base.rowCount; row++) {
      if (rigid.has(row)) continue;
      auxiliaryRows.push(row, row);
      auxiliarySigns.push(-1, 1);
    }
    const primalCount = base.variableCount + auxiliaryRows.length;
    const ranges = {
      lower: arena.reals(primalCount),
      upper: arena.reals(primalCount).fill(Infinity),
    };
    ranges.lower.set(regular.ranges.lower);
    ranges.upper.set(regular.ranges.upper);
    this.layout = {
      ...base,
      primalCount,
      auxiliaryRows: arena.copyIntegers(auxiliaryRows),
      auxiliarySigns: arena.copyReals(auxiliarySigns),
      bounds: listBounds(arena, ranges),
    };
    this.layout.bounds.values.set(base.bounds.values);
    this.regular = regular;
    this.anchor = stalled.primal.slice(0, base.variableCount);
    this.addedCurvature = arena.reals(base.variableCount);
  }

  async evaluate(point: Point): Promise<void> {
    await this.regular.evaluate(point);
    const { auxiliaryRows, auxiliarySigns, variableCount, primalCount } = this.layout;
    for (let elastic = this.regular.layout.primalCount; elastic < primalCount; elastic++) {
      const auxiliary = elastic - variableCount;
      point.residuals[auxiliaryRows[auxiliary]] += auxiliarySigns[auxiliary] * point.primal[elastic];
    }
    // The regular phase cannot resume where its objective is undefined.
    if (Number.isFinite(point.objective)) this.fillObjective(point);
  }

  async differentiate(point: Point): Promise<void> {
    await this.regular.differentiate(point);
    this.fillGradient(point);
  }

  hessian(point: Point, values: Float64Array): Promise<void> {
    return this.regular.hessian(point, values, 0);
  }

  reweigh(barrier: number, point: Point): void {
    for (let variable = 0; variable < this.anchor.length; variable++) {
      this.addedCurvature[variable] = Math.sqrt(barrier) / Math.max(1, this.anchor[variable] ** 2);
    }
    this.fillObjective(point);
    this.fillGradient(point);
  }

  /** Sets p and n to the minimizers of the barrier problem for the given regular residuals. */
  centerElastics(primal: Float64Array, residuals: Float64Array, barrier: number): void {
    const { auxiliaryRows, variableCount, primalCount } = this.layout;
    const offset = barrier / INFEASIBILITY_PRICE;
    for (let elastic = this.regular.layout.primalCount; elastic < primalCount; elastic += 2) {
      const residual = residuals[auxiliaryRows[elastic - variableCount]];
      // The smaller of the two, in a form that does not cancel for a large residual.
      const smaller = (offset + offset ** 2 / (Math.hypot(offset, residual) + Math.abs(residual))) / 2;
      primal[elastic] = smaller + Math.max(residual, 0);
      primal[elastic + 1] = smaller + Math.max(-residual, 0);
    }
  }

  private fillObjective(point: Point): void {
    const { primal } = point;
    let proximity = 0;
    for (let variable = 0; variable < this.anchor.length; variable++) {
      proximity += this.addedCurvature[variable] * (primal[variable] - this.anchor[variable]) ** 2;
    }
    let elasticSum = 0;
    for (let elastic = this.regular.layout.primalCount; elastic < primal.length; elastic++) {
      elasticSum += primal[elastic];
    }
    point.objective = INFEASIBILITY_PRICE * elasticSum + proximity / 2;
  }

  private fillGradient({ gradient, primal }: Point): void {
    for (let variable = 0; variable < this.anchor.length; variable++) {
      gradient[variable] = this.addedCurvature[variable] * (primal[variable] - this.anchor[variable]);
    }
    gradient.fill(INFEASIBILITY_PRICE, this.regular.layout.primalCount);
  }
}
