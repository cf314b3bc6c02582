import type { State } from "../method/state.ts";
import { Filter } from "./filter.ts";

/** γ_θ and γ_φ: the least progress in infeasibility or objective. */
const INFEASIBILITY_MARGIN = 1e-5;
const OBJECTIVE_MARGIN = 1e-8;
/** η_φ */
const ARMIJO_FRACTION = 1e-8;
/** s_φ and s_θ of the switching condition. */
const SLOPE_EXPONENT = 2.3;
const INFEASIBILITY_EXPONENT = 1.1;
/** The filter is cleared after it has shortened this many steps in a row, a limited number of times. */
const BLOCKED_STREAK = 5;
const MAX_FILTER_RESETS = 5;

export type Judgement = "accepted" | "too-infeasible" | "no-decrease" | "filtered";

/** Judges trial points against the filter and against the point that the line search began from. */
export class Acceptor {
  private readonly filter = new Filter();
  private readonly state: State;
  /** θ_max, and θ_min below which the Armijo condition applies. */
  private readonly largestInfeasibility: number;
  private readonly smallInfeasibility: number;
  private objective = 0;
  private infeasibility = 0;
  private slope = 0;
  private lastRejection: Judgement | undefined;
  private blockedStreak = 0;
  private filterResets = 0;

  constructor(state: State, infeasibilityAllowance: number) {
    const size = Math.max(1, state.current.infeasibility);
    this.state = state;
    this.largestInfeasibility = infeasibilityAllowance * size;
    this.smallInfeasibility = 1e-4 * size;
  }

  reset(): void {
    this.filter.clear();
    this.lastRejection = undefined;
    this.blockedStreak = 0;
  }

  /** Takes the current point and step as the reference for the coming trials. */
  begin(): void {
    const { current, step, barrier, layout, loops } = this.state;
    const barrierSlope = loops.barrierSlope(current.slacks, layout.bounds.damping, step.slacks);
    this.objective = current.barrierObjective(barrier);
    this.infeasibility = current.infeasibility;
    this.slope = loops.dot(current.gradient, step.primal) + barrier * barrierSlope;
    if (this.infeasibility === 0 && this.slope > 0 && this.slope < 100 * Number.EPSILON)
      this.slope = -Number.EPSILON;
  }

  /** α_min: below this length the linear model promises too little for any test to pass. */
  shortestStep(): number {
    const { slope, infeasibility } = this;
    let length = INFEASIBILITY_MARGIN;
    if (slope < 0) {
      length = Math.min(length, (OBJECTIVE_MARGIN * infeasibility) / -slope);
      if (infeasibility <= this.smallInfeasibility) {
        length = Math.min(length, infeasibility ** INFEASIBILITY_EXPONENT / (-slope) ** SLOPE_EXPONENT);
      }
    }
    return Math.max(0.05 * length, 1e-30);
  }

  judge(length: number): Judgement {
    const { trial, barrier } = this.state;
    if (trial.infeasibility > this.largestInfeasibility) return "too-infeasible";
    const objective = trial.barrierObjective(barrier);
    const mustDescend = this.promisesDescent(length) && this.infeasibility <= this.smallInfeasibility;
    const explodes = objective - this.objective > 1e5 * Math.max(10, Math.abs(this.objective));
    const improves = mustDescend ? this.satisfiesArmijo(length) : !explodes && this.improvesOnReference();
    const passesFilter = this.filter.accepts(objective, trial.infeasibility);
    if (improves && passesFilter) return "accepted";
    this.lastRejection = improves ? "filtered" : "no-decrease";
    return this.lastRejection;
  }

  /** Records an accepted trial. Only a step that was not taken for its objective extends the filter. */
  conclude(length: number): void {
    this.blockedStreak = this.lastRejection === "filtered" ? this.blockedStreak + 1 : 0;
    this.lastRejection = undefined;
    if (this.blockedStreak >= BLOCKED_STREAK && this.filterResets < MAX_FILTER_RESETS) {
      this.filterResets++;
      this.reset();
    }
    if (!(this.promisesDescent(length) && this.satisfiesArmijo(length))) this.forbidReference();
  }

  forbidReference(): void {
    const { objective, infeasibility } = this;
    this.filter.add(objective - OBJECTIVE_MARGIN * infeasibility, (1 - INFEASIBILITY_MARGIN) * infeasibility);
  }

  /** Whether the trial, found by restoration, is one that the line search can resume from. */
  acceptsRestored(): boolean {
    const { trial, barrier } = this.state;
    return (
      this.improvesOnReference() && this.filter.accepts(trial.barrierObjective(barrier), trial.infeasibility)
    );
  }

  /** The switching condition. */
  private promisesDescent(length: number): boolean {
    const { slope, infeasibility } = this;
    return slope < 0 && length * (-slope) ** SLOPE_EXPONENT > infeasibility ** INFEASIBILITY_EXPONENT;
  }

  private satisfiesArmijo(length: number): boolean {
    return this.lowersObjectiveBy(-ARMIJO_FRACTION * length * this.slope);
  }

  private improvesOnReference(): boolean {
    const target = (1 - INFEASIBILITY_MARGIN + 10 * Number.EPSILON) * this.infeasibility;
    return (
      this.state.trial.infeasibility <= target ||
      this.lowersObjectiveBy(OBJECTIVE_MARGIN * this.infeasibility)
    );
  }

  private lowersObjectiveBy(amount: number): boolean {
    const change = this.state.trial.barrierObjective(this.state.barrier) - this.objective;
    return change + amount <= 10 * Number.EPSILON * Math.abs(this.objective);
  }
}
