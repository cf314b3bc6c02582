import { Optimality } from "../method/optimality.ts";
import type { Point } from "../method/point.ts";
import type { State } from "../method/state.ts";
import type { Acceptor } from "./acceptor.ts";

/** κ_F */
const ERROR_REDUCTION = 0.9999;

/** Before restoration proper: takes the Newton step if it lowers the error of the primal-dual equations. */
export class SoftRestoration {
  private readonly state: State;
  private readonly acceptor: Acceptor;
  private readonly optimality: Optimality;

  constructor(state: State, acceptor: Acceptor) {
    this.state = state;
    this.acceptor = acceptor;
    this.optimality = new Optimality(state.layout);
  }

  async advance(): Promise<"accepted" | "less-error" | "failed"> {
    const { state } = this;
    const { step } = state;
    const length = Math.min(state.longestPrimalStep(step), state.longestDualStep(step));
    const isDefined = (await state.tryStep(step, length)) && (await state.completeStep(step, length, length));
    if (!isDefined) return "failed";
    if (this.acceptor.judge(0) === "accepted") return "accepted";
    const lowersError = this.meanError(state.trial) <= ERROR_REDUCTION * this.meanError(state.current);
    return lowersError ? "less-error" : "failed";
  }

  private meanError(point: Point): number {
    const { barrier, loops } = this.state;
    const { slacks, boundMultipliers } = point;
    this.optimality.measure(point);
    const offCenter = slacks.reduce(
      (sum, slack, bound) => sum + Math.abs(slack * boundMultipliers[bound] - barrier),
      0,
    );
    const mean = (vector: Float64Array): number => loops.oneNorm(vector) / Math.max(1, vector.length);
    return (
      mean(this.optimality.lagrangianGradient) +
      mean(point.residuals) +
      offCenter / Math.max(1, slacks.length)
    );
  }
}
