import { clamp } from "../clamp.ts";
import type { Curvature } from "../curvature/curvature.ts";
import { Filter } from "../line-search/filter.ts";
import type { Phase } from "../method/iterate.ts";
import { MonotoneBarrier } from "./monotone-barrier.ts";
import { QualityFunction } from "./quality-function.ts";

/**
 * Nocedal, Wächter and Waltz (2009): μ is chosen anew at each iteration for as long as the iterates
 * improve the objective or the infeasibility. When they do not, the monotone rule takes over until they do.
 */
export class AdaptiveBarrier extends MonotoneBarrier {
  private readonly progress = new Filter();
  private readonly quality: QualityFunction;
  private readonly largestBarrier: number;
  private isFree = false;

  constructor(phase: Phase<unknown>) {
    super(phase);
    this.quality = new QualityFunction(phase.state);
    this.largestBarrier = Math.max(phase.smallestBarrier, 1000 * phase.state.optimality.averageProduct);
  }

  override update(): boolean {
    const { state, lineSearch, smallestBarrier } = this.phase;
    const { objective, infeasibility, slacks } = state.current;
    if (slacks.length === 0) return super.update();
    const margin = 1e-5 * Math.min(1, state.optimality.error(0));
    const wasFree = this.isFree;
    this.isFree = !lineSearch.isStalled && this.progress.accepts(objective + margin, infeasibility + margin);
    if (this.isFree) {
      this.progress.add(objective, infeasibility);
      return true;
    }
    if (!wasFree) return super.update();
    lineSearch.takeStall();
    state.setBarrier(clamp(0.8 * state.optimality.averageProduct, smallestBarrier, this.largestBarrier));
    lineSearch.reset();
    return true;
  }

  override computeStep(curvature: Curvature): boolean {
    if (!this.isFree) return super.computeStep(curvature);
    const { state, lineSearch, smallestBarrier } = this.phase;
    if (!state.newton.factor(state.current, curvature, state.barrier)) return false;
    const fraction = Math.max(0.99, 1 - state.optimality.error(0));
    const barrier = this.quality.chooseStep(smallestBarrier, this.largestBarrier, fraction);
    if (barrier === undefined) return false;
    state.setBarrier(barrier);
    state.boundaryFraction = fraction;
    lineSearch.reset();
    // Where the objective depends on μ, the step just chosen belongs to the old objective.
    return !state.problem.reweigh || state.newton.solve(state.current, barrier, state.step);
  }
}
