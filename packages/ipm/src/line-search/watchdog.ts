import { Point } from "../method/point.ts";
import type { State } from "../method/state.ts";
import { Step } from "../method/step.ts";
import type { Backtracking } from "./backtracking.ts";

const MAX_BLIND_STEPS = 3;

/** Takes a few full steps on trust, judged against the point where it began, and remembers the way back. */
export class Watchdog {
  private readonly state: State;
  private readonly backtracking: Backtracking;
  private readonly point: Point;
  private readonly step: Step;
  private length = 0;
  private blindSteps = 0;

  constructor(state: State, backtracking: Backtracking) {
    this.state = state;
    this.backtracking = backtracking;
    this.point = new Point(state.layout);
    this.step = new Step(state.layout);
  }

  begin(): void {
    const { state } = this;
    this.point.copyFrom(state.current);
    this.step.copyFrom(state.step);
    this.length = state.longestPrimalStep(state.step);
    this.blindSteps = 0;
  }

  async advance(): Promise<"accepted" | "on-trust" | "failed"> {
    const { state } = this;
    const length = state.longestPrimalStep(state.step);
    if (!(await state.tryStep(state.step, length))) return "failed";
    if (await this.backtracking.settle(state.step, length, this.length)) return "accepted";
    const goesOn = ++this.blindSteps <= MAX_BLIND_STEPS && (await state.completeStep(state.step, length));
    return goesOn ? "on-trust" : "failed";
  }

  goBack(): void {
    const { state } = this;
    state.current.copyFrom(this.point);
    state.step.copyFrom(this.step);
    state.optimality.measure(state.current);
  }
}
