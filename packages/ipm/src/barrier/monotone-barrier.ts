import type { Curvature } from "../curvature/curvature.ts";
import type { Phase } from "../method/iterate.ts";

/** κ_ε: a barrier problem is solved once its error is below this multiple of μ. */
export const BARRIER_TOLERANCE_FACTOR = 10;

/** Fiacco and McCormick's rule: lower μ only when its barrier problem is solved. */
export class MonotoneBarrier {
  protected readonly phase: Phase<unknown>;

  constructor(phase: Phase<unknown>) {
    this.phase = phase;
  }

  /** False if the steps have vanished and μ can fall no further. */
  update(): boolean {
    const { state, lineSearch, smallestBarrier } = this.phase;
    let isStalled = lineSearch.takeStall();
    while (
      isStalled ||
      state.optimality.error(state.barrier, state.dualNoise) <= BARRIER_TOLERANCE_FACTOR * state.barrier
    ) {
      const lowered = Math.max(smallestBarrier, Math.min(0.2 * state.barrier, state.barrier ** 1.5));
      if (lowered >= state.barrier) return !isStalled;
      state.setBarrier(lowered);
      lineSearch.reset();
      isStalled = false;
    }
    return true;
  }

  /** Fills `state.step`. False if the Newton system has no usable solution. */
  computeStep(curvature: Curvature): boolean {
    const { newton, current, barrier, step } = this.phase.state;
    return newton.factor(current, curvature, barrier) && newton.solve(current, barrier, step);
  }
}
