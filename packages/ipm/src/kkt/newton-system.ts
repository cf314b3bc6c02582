import type { Curvature } from "../curvature/curvature.ts";
import { DAMPING, type Point } from "../method/point.ts";
import type { Step } from "../method/step.ts";
import type { Layout } from "../problem/layout.ts";
import { maxNorm } from "../vectors.ts";
import { ACCURATE, AugmentedSystem, type Verdict } from "./augmented-system.ts";
import type { KktSystem } from "./kkt-system.ts";
import { Regularization } from "./regularization.ts";

/** A residual ratio above this means that the matrix is singular in all but name. */
const NEARLY_SINGULAR = 1e-5;

/** Newton's method on the primal-dual equations of the barrier problem, at one point at a time. */
export class NewtonSystem {
  readonly regularization = new Regularization();
  private readonly layout: Layout;
  private readonly kktSystem: KktSystem;
  private readonly augmented: AugmentedSystem;
  private readonly rightHandSide: Float64Array;
  private readonly flat: Curvature;
  private curvature: Curvature;

  constructor(layout: Layout, kktSystem: KktSystem) {
    this.layout = layout;
    this.kktSystem = kktSystem;
    this.augmented = new AugmentedSystem(layout, kktSystem);
    this.rightHandSide = new Float64Array(layout.primalCount + layout.rowCount);
    this.flat = { hessian: new Float64Array(layout.hessian.rows.length), terms: [] };
    this.curvature = this.flat;
  }

  /** Factors at the point, with shifts where the inertia needs them. False if none helps. */
  factor(point: Point, curvature: Curvature, barrier: number): boolean {
    this.curvature = curvature;
    this.regularization.begin(barrier);
    return this.factorWithShifts(point);
  }

  /** The Newton step. If it comes out inaccurate, the matrix is factored again with more care. */
  solve(point: Point, barrier: number, step: Step): boolean {
    let ratio = this.resolve(point, barrier, point.residuals, step);
    if (ratio > 100 * ACCURATE && this.kktSystem.improve()) {
      if (!this.factorWithShifts(point)) return false;
      ratio = this.resolve(point, barrier, point.residuals, step);
    }
    for (let attempt = 0; ratio > NEARLY_SINGULAR && (attempt === 0 || ratio === Infinity); attempt++) {
      if (!(this.regularization.raise("singular") && this.factorWithShifts(point))) return false;
      ratio = this.resolve(point, barrier, point.residuals, step);
    }
    return true;
  }

  /** The step for another μ or other residuals, from the same factorization. Returns its residual ratio. */
  resolve(point: Point, barrier: number, residuals: Float64Array, step: Step): number {
    this.fillRightHandSide(point, barrier, residuals);
    const ratio = this.augmented.solve(this.rightHandSide, step.unknowns);
    this.recoverBoundSteps(point, barrier, step);
    return ratio;
  }

  /** Sets the row multipliers to those that minimize the Lagrangian's gradient, or to 0 if they exceed `limit`. */
  estimateRowMultipliers(point: Point, step: Step, limit: number): void {
    const { rightHandSide, augmented } = this;
    const { unknowns, signs } = this.layout.bounds;
    point.rowMultipliers.fill(0);
    augmented.diagonal.fill(1);
    if (this.layout.rowCount === 0 || augmented.factor(this.flat, point.jacobian, 0) !== "descent") return;
    rightHandSide.fill(0).set(point.gradient.map((value) => -value));
    for (let bound = 0; bound < unknowns.length; bound++) {
      rightHandSide[unknowns[bound]] += signs[bound] * point.boundMultipliers[bound];
    }
    augmented.solve(rightHandSide, step.unknowns);
    if (maxNorm(step.rowMultipliers) <= limit) point.rowMultipliers.set(step.rowMultipliers);
  }

  private factorWithShifts(point: Point): boolean {
    for (;;) {
      const verdict = this.factorOnce(point);
      if (verdict === "descent") return true;
      if (!this.regularization.raise(verdict)) return false;
    }
  }

  private factorOnce({ boundMultipliers, slacks, jacobian }: Point): Verdict {
    const { diagonal } = this.augmented;
    const { unknowns } = this.layout.bounds;
    diagonal.fill(this.regularization.hessianShift);
    for (let bound = 0; bound < unknowns.length; bound++) {
      diagonal[unknowns[bound]] += boundMultipliers[bound] / slacks[bound];
    }
    const added = this.curvature.diagonal;
    if (added)
      for (let variable = 0; variable < added.length; variable++) diagonal[variable] += added[variable];
    return this.augmented.factor(this.curvature, jacobian, this.regularization.rowShift);
  }

  /** −(∇φ_μ + Aᵀy), then −c. */
  private fillRightHandSide({ stationarity, slacks }: Point, barrier: number, residuals: Float64Array): void {
    const { rightHandSide } = this;
    const { primalCount } = this.layout;
    const { unknowns, signs, oneSided } = this.layout.bounds;
    for (let unknown = 0; unknown < primalCount; unknown++) rightHandSide[unknown] = -stationarity[unknown];
    for (let bound = 0; bound < unknowns.length; bound++) {
      rightHandSide[unknowns[bound]] +=
        signs[bound] * barrier * (1 / slacks[bound] - DAMPING * oneSided[bound]);
    }
    for (let row = 0; row < residuals.length; row++) rightHandSide[primalCount + row] = -residuals[row];
  }

  /** slack·Δz + z·Δslack = μ − slack·z */
  private recoverBoundSteps({ boundMultipliers, slacks }: Point, barrier: number, step: Step): void {
    const { unknowns, signs } = this.layout.bounds;
    const { primal, slacks: slackSteps, boundMultipliers: multiplierSteps } = step;
    for (let bound = 0; bound < unknowns.length; bound++) {
      const slackStep = signs[bound] * primal[unknowns[bound]];
      const multiplier = boundMultipliers[bound];
      slackSteps[bound] = slackStep;
      multiplierSteps[bound] = (barrier - multiplier * slackStep) / slacks[bound] - multiplier;
    }
  }
}
