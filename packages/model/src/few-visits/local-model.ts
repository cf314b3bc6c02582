import type { Operator } from "@nadir/ad";
import { addScaled, dot, multiply, multiplyTransposed, norm } from "./dense.ts";

/** Keeps the shares bounded where the weighted gradient nearly cancels. */
const SHARE_DAMPING = 1e-3;

/**
 * An operator near a centre c: y(c + d) ≈ y(c) + J·d + v·(½·dᵀHd + σ‖d‖³/6).
 *
 * H is the Hessian of λᵀy and λᵀv = 1, so the combination λᵀy that decides the optimum is right to second
 * order with no Hessian per output. The cubic term starts at zero and makes the model more cautious.
 */
export class LocalModel implements Operator {
  readonly inputCount: number;
  readonly outputCount: number;
  /** The weights of the latest `hessian` call. */
  readonly weights: Float64Array;
  #center: Float64Array;
  #value: Float64Array;
  readonly #jacobian: Float64Array;
  #curvature: { readonly hessian: Float64Array; readonly shares: Float64Array } | undefined;
  #caution = 0;

  constructor(center: Float64Array, value: Float64Array, jacobian: Float64Array) {
    this.inputCount = center.length;
    this.outputCount = value.length;
    this.weights = new Float64Array(value.length);
    this.#center = center;
    this.#value = value;
    this.#jacobian = jacobian;
  }

  get center(): Float64Array {
    return this.#center;
  }

  get isCurved(): boolean {
    return this.#curvature !== undefined;
  }

  /** `hessian` is the lower triangle of the Hessian of weights·outputs at the centre. */
  curve(weights: Float64Array, hessian: Float64Array): void {
    const size = this.inputCount;
    for (let row = 0; row < size; row++) {
      for (let column = 0; column < row; column++)
        hessian[column * size + row] = hessian[row * size + column];
    }
    this.#curvature = { hessian, shares: this.#sharesOf(weights) };
  }

  /**
   * Moves the centre to a point whose value and weighted gradient are known, keeping the rest of the model.
   * Returns the error that the model had in that gradient, relative to its size.
   */
  recenter(center: Float64Array, value: Float64Array, gradient: Float64Array): number {
    this.#caution = 0;
    this.jacobian(center, this.#jacobian);
    this.#center = center;
    this.#value = value;
    if (norm(this.weights) === 0) return 0;
    const error = addScaled(gradient.slice(), -1, multiplyTransposed(this.#jacobian, this.weights));
    addOuterProduct(this.#jacobian, this.#sharesOf(this.weights), error);
    return norm(error) / (norm(gradient) || 1);
  }

  /** Raises σ until the model would have foreseen its error at `input`. False if it has no means to. */
  growCautious(input: Float64Array, trueValue: Float64Array): boolean {
    const share = this.#curvature ? dot(this.weights, this.#curvature.shares) : 0;
    const predicted = new Float64Array(this.outputCount);
    this.value(input, predicted);
    const error = Math.abs(dot(this.weights, addScaled(predicted, -1, trueValue)));
    const needed = (6 * error) / (share * norm(this.#offset(input)) ** 3);
    if (!(needed > 0 && needed < Infinity)) return false;
    this.#caution = Math.max(4 * this.#caution, needed);
    return true;
  }

  value(input: Float64Array, output: Float64Array): void {
    const offset = this.#offset(input);
    output.set(addScaled(multiply(this.#jacobian, offset), 1, this.#value));
    if (!this.#curvature) return;
    const quadratic = dot(offset, multiply(this.#curvature.hessian, offset)) / 2;
    addScaled(output, quadratic + (this.#caution * norm(offset) ** 3) / 6, this.#curvature.shares);
  }

  jacobian(input: Float64Array, jacobian: Float64Array): void {
    jacobian.set(this.#jacobian);
    if (!this.#curvature) return;
    const offset = this.#offset(input);
    const slope = addScaled(
      multiply(this.#curvature.hessian, offset),
      (this.#caution * norm(offset)) / 2,
      offset,
    );
    addOuterProduct(jacobian, this.#curvature.shares, slope);
  }

  hessian(input: Float64Array, weights: Float64Array, hessian: Float64Array): void {
    this.weights.set(weights);
    if (!this.#curvature) return;
    const share = dot(weights, this.#curvature.shares);
    addScaled(hessian, share, this.#curvature.hessian);
    const offset = this.#offset(input);
    const distance = norm(offset);
    if (this.#caution === 0 || distance === 0) return;
    const factor = (share * this.#caution) / 2;
    addOuterProduct(
      hessian,
      offset.map((entry) => (factor * entry) / distance),
      offset,
    );
    for (let index = 0; index < offset.length; index++)
      hessian[index * (offset.length + 1)] += factor * distance;
  }

  #offset(input: Float64Array): Float64Array {
    return addScaled(input.slice(), -1, this.#center);
  }

  /** v ∝ J·Jᵀλ: outputs that slope alike are taken to curve alike, whether or not they have weight. */
  #sharesOf(weights: Float64Array): Float64Array {
    const alike = multiply(this.#jacobian, multiplyTransposed(this.#jacobian, weights));
    const damping = (SHARE_DAMPING * norm(this.#jacobian) ** 2) / this.outputCount || 1;
    const total = dot(weights, addScaled(alike, damping, weights));
    return alike.map((entry) => entry / total);
  }
}

function addOuterProduct(matrix: Float64Array, left: Float64Array, right: Float64Array): void {
  for (let row = 0; row < left.length; row++)
    addScaled(matrix.subarray(row * right.length), left[row], right);
}
