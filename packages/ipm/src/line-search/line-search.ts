import type { State } from "../method/state.ts";
import { Acceptor } from "./acceptor.ts";
import { Backtracking } from "./backtracking.ts";
import { SoftRestoration } from "./soft-restoration.ts";
import { Watchdog } from "./watchdog.ts";

/** The watchdog starts after this many shortened steps in a row. */
const WATCHDOG_TRIGGER = 10;
const MAX_SOFT_STEPS = 10;

/** The filter line search: picks among backtracking, the watchdog, soft restoration and tiny steps. */
export class LineSearch {
  readonly acceptor: Acceptor;
  /** Whether two steps in a row were too small to change the point. */
  isStalled = false;
  private readonly state: State;
  private readonly backtracking: Backtracking;
  private readonly watchdog: Watchdog;
  private readonly softRestoration: SoftRestoration;
  private isWatching = false;
  private shortenedStreak = 0;
  private softSteps = 0;
  private wasTiny = false;

  /** No trial may be more than `infeasibilityAllowance` times as infeasible as the current point is now. */
  constructor(state: State, infeasibilityAllowance: number) {
    this.state = state;
    this.acceptor = new Acceptor(state, infeasibilityAllowance);
    this.backtracking = new Backtracking(state, this.acceptor);
    this.watchdog = new Watchdog(state, this.backtracking);
    this.softRestoration = new SoftRestoration(state, this.acceptor);
  }

  /** Forgets all that belongs to the old barrier problem. */
  reset(): void {
    this.acceptor.reset();
    this.resume();
  }

  /** Goes on after restoration, with the filter as it was. */
  resume(): void {
    this.isWatching = false;
    this.shortenedStreak = 0;
    this.softSteps = 0;
  }

  takeStall(): boolean {
    const { isStalled } = this;
    this.isStalled = false;
    return isStalled;
  }

  /** Leaves the next point in `state.trial`. False if only restoration can find one. */
  async search(): Promise<boolean> {
    const { state, acceptor } = this;
    state.report.lineSearchTrials = 0;
    state.report.stepNorm = state.loops.maxNorm(state.step.primal);
    state.report.regularization = state.newton.regularization.hessianShift;
    const isTiny = this.isTinyStep();
    if (this.isWatching) return isTiny ? this.retreat() : this.followWatchdog();

    acceptor.begin();
    if (isTiny && (await this.takeTinyStep())) return true;
    this.wasTiny = false;
    if (this.softSteps > 0) return this.softSteps <= MAX_SOFT_STEPS && this.takeSoftStep();
    if (this.shortenedStreak < WATCHDOG_TRIGGER) return this.backtrack(false);
    this.watchdog.begin();
    this.isWatching = true;
    return this.followWatchdog();
  }

  /** Returns to where the watchdog began and backtracks from there. False if there is no such point or step. */
  async retreat(): Promise<boolean> {
    if (!this.isWatching) {
      this.acceptor.begin();
      return false;
    }
    this.watchdog.goBack();
    this.resume();
    return this.backtrack(true);
  }

  private async followWatchdog(): Promise<boolean> {
    const progress = await this.watchdog.advance();
    if (progress === "accepted") this.resume();
    return progress !== "failed" || this.retreat();
  }

  private async backtrack(skipsFullStep: boolean): Promise<boolean> {
    if (await this.backtracking.search({ skipsFullStep })) {
      this.shortenedStreak = this.backtracking.hasShortened ? this.shortenedStreak + 1 : 0;
      return true;
    }
    this.acceptor.forbidReference();
    return this.takeSoftStep();
  }

  private async takeSoftStep(): Promise<boolean> {
    const progress = await this.softRestoration.advance();
    this.softSteps = progress === "less-error" ? this.softSteps + 1 : 0;
    return progress !== "failed";
  }

  private isTinyStep(): boolean {
    const { current, step } = this.state;
    const isNegligible = (change: number, unknown: number): boolean =>
      Math.abs(change) <= 10 * Number.EPSILON * (1 + Math.abs(current.primal[unknown]));
    return current.infeasibility <= 1e-4 && step.primal.every(isNegligible);
  }

  /** Rounding would decide every test, so the step is taken untested for the sake of its multipliers. */
  private async takeTinyStep(): Promise<boolean> {
    const { state } = this;
    const length = state.longestPrimalStep(state.step);
    this.isStalled = this.wasTiny;
    this.wasTiny = state.loops.maxNorm(state.step.rowMultipliers) < 1e-2;
    this.shortenedStreak = 0;
    return (await state.tryStep(state.step, length)) && state.completeStep(state.step, length);
  }
}
