import type { State } from "../method/state.ts";
import { Step } from "../method/step.ts";
import type { Acceptor } from "./acceptor.ts";

const MAX_CORRECTIONS = 4;
/** κ_soc: each correction must cut the infeasibility to this share. */
const CORRECTION_PROGRESS = 0.99;

/** Halves the step until a trial is accepted, with second-order corrections for the first. */
export class Backtracking {
  /** Whether the last search had to shorten its step. */
  hasShortened = false;
  private readonly state: State;
  private readonly acceptor: Acceptor;
  private readonly corrected: Step;
  private readonly residuals: Float64Array;

  constructor(state: State, acceptor: Acceptor) {
    this.state = state;
    this.acceptor = acceptor;
    this.corrected = new Step(state.layout);
    this.residuals = state.layout.arena.reals(state.layout.rowCount);
  }

  /** Leaves the accepted point in `state.trial`. False if the step became too short. */
  async search({ skipsFullStep }: { readonly skipsFullStep: boolean }): Promise<boolean> {
    const { state, acceptor } = this;
    const longest = state.longestPrimalStep(state.step);
    const first = skipsFullStep ? longest / 2 : longest;
    const shortest = acceptor.shortestStep();
    for (let length = first; length === first || length > shortest; length /= 2) {
      this.hasShortened = length < first;
      if (await state.tryStep(state.step, length)) {
        if (await this.settle(state.step, length, length)) return true;
        const isCurved =
          state.trial.infeasibility >= state.current.infeasibility && state.trial.infeasibility > 0;
        if (length === longest && isCurved && (await this.correct(longest))) return true;
      }
      if (length === 0) break;
    }
    return false;
  }

  /** Takes the trial if it passes as a step of `judgedLength` and has finite derivatives. */
  async settle(step: Step, length: number, judgedLength: number): Promise<boolean> {
    const { state, acceptor } = this;
    const isAccepted =
      acceptor.judge(judgedLength) === "accepted" && (await state.completeStep(step, length));
    if (isAccepted) acceptor.conclude(judgedLength);
    return isAccepted;
  }

  /** Against the Maratos effect: solves again with the residuals that the rejected trial revealed. */
  private async correct(firstLength: number): Promise<boolean> {
    const { state, residuals } = this;
    const { current, trial } = state;
    residuals.set(current.residuals);
    let length = firstLength;
    for (let correction = 0; correction < MAX_CORRECTIONS; correction++) {
      const infeasibility = trial.infeasibility;
      state.loops.addScaled(residuals, trial.residuals, length, residuals);
      if (state.newton.resolve(current, state.barrier, residuals, this.corrected) === Infinity) return false;
      length = state.longestPrimalStep(this.corrected);
      if (!(await state.tryStep(this.corrected, length))) return false;
      if (await this.settle(this.corrected, length, firstLength)) return true;
      if (trial.infeasibility > CORRECTION_PROGRESS * infeasibility) return false;
    }
    return false;
  }
}
