import { Optimality } from "../method/optimality.ts";
import type { Point } from "../method/point.ts";
import type { State } from "../method/state.ts";
import { oneNorm } from "../vectors.ts";
import type { Acceptor } from "./acceptor.ts";

/** κ_F */
const ERROR_REDUCTION = 0.9999;

/** Before restoration proper: takes the Newton step if it lowers the error of the primal-dual equations. */
export async function softRestorationStep(
  state: State,
  acceptor: Acceptor,
): Promise<"accepted" | "less-error" | "failed"> {
  const { step } = state;
  const length = Math.min(state.longestPrimalStep(step), state.longestDualStep(step));
  const isDefined = (await state.tryStep(step, length)) && (await state.completeStep(step, length, length));
  if (!isDefined) return "failed";
  if (acceptor.judge(0) === "accepted") return "accepted";
  const lowersError = meanError(state, state.trial) <= ERROR_REDUCTION * meanError(state, state.current);
  return lowersError ? "less-error" : "failed";
}

function meanError({ layout, barrier }: State, point: Point): number {
  const optimality = new Optimality(layout);
  optimality.measure(point);
  const offCenter = point.slacks.map((slack, bound) => slack * point.boundMultipliers[bound] - barrier);
  const mean = (vector: Float64Array): number => oneNorm(vector) / Math.max(1, vector.length);
  return mean(optimality.lagrangianGradient) + mean(point.residuals) + mean(offCenter);
}
