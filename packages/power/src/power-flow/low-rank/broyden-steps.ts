import { addMultiple, dot } from "./vectors.ts";

/**
 * Turns the steps of a fixed matrix into those of Broyden's method, which learns the Jacobian along each step taken.
 * With whole steps s₀, s₁, …, its inverse is the fixed one's after the product of the I + sₖ₊₁·sₖᵀ/|sₖ|².
 */
export class BroydenSteps {
  /** Those beyond the count of `#squares` are only kept for their memory. */
  readonly #steps: Float64Array[] = [];
  #squares: number[] = [];

  /** Call this when the fixed matrix changes. */
  restart(): void {
    this.#squares = [];
  }

  /** Corrects a step in place, and takes it to be the next one made. */
  correct(step: Float64Array): void {
    const [steps, squares] = [this.#steps, this.#squares];
    const count = squares.length;
    for (let earlier = 0; earlier + 1 < count; earlier++)
      addMultiple(step, dot(steps[earlier], step) / squares[earlier], steps[earlier + 1]);
    const scale = count > 0 ? 1 / (1 - dot(steps[count - 1], step) / squares[count - 1]) : 1;
    steps[count] ??= new Float64Array(step.length);
    const kept = steps[count];
    for (let at = 0; at < step.length; at++) kept[at] = step[at] *= scale;
    squares.push(dot(step, step));
  }
}
