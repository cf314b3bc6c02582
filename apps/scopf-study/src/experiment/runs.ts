import { isSolved } from "@nadir/model";
import type { Formulation } from "@nadir/onnx";
import type { Dispatch, Outcome } from "@nadir/stability";

/** One solve of the study. The run with no surrogate has no network, formulation or floor. */
export interface RunPlan {
  readonly network?: string;
  readonly formulation?: Formulation;
  readonly minFrequency?: number;
  readonly hessian: "exact" | "approximate";
  readonly method: Outcome["method"];
  readonly tolerance?: number | undefined;
  readonly maxIterations?: number | undefined;
}

export interface Measurement
  extends Pick<Outcome, "objective" | "iterations" | "violation" | "size" | "visits"> {
  /** Differs from the plan's when few visits stalled. */
  readonly finishedBy: Outcome["method"];
  /** `load` reads the weights and brings them into a runtime. */
  readonly seconds: Outcome["seconds"] & { readonly load: number };
  readonly peakBytes: number;
  readonly lowestFrequency: number | undefined;
  /** The buses whose frequency rows bind. */
  readonly bindingBuses: readonly number[];
  readonly bindingGridLimits: number;
  /** The optimum, ready to simulate. Records of the first release have none. */
  readonly dispatch?: Dispatch;
}

export interface RunResult {
  readonly status: Outcome["status"] | "memory-limit" | "crashed";
  readonly message: string;
  /** Absent when the solver did not return. */
  readonly measured?: Measurement;
}

export type Run = RunPlan & RunResult;

/** In Hz. A large network may leave the first slack. */
export const FLOORS = [59.4, 59.5];

export const BASELINE: RunPlan = { hessian: "exact", method: "direct" };

/** Few visits replaces an operator by its quadratic models, so it needs an operator and its Hessian. */
const VARIANTS = [
  { formulation: "full-space", hessian: "exact", method: "direct" },
  { formulation: "full-space", hessian: "approximate", method: "direct" },
  { formulation: "reduced-space", hessian: "exact", method: "direct" },
  { formulation: "reduced-space", hessian: "exact", method: "few-visits" },
  { formulation: "reduced-space", hessian: "approximate", method: "direct" },
  { formulation: "gray-box", hessian: "exact", method: "direct" },
  { formulation: "gray-box", hessian: "exact", method: "few-visits" },
  { formulation: "gray-box", hessian: "approximate", method: "direct" },
] as const;

export function planRuns(
  network: string,
  floors: readonly number[],
  formulations?: readonly Formulation[],
): RunPlan[] {
  const variants = VARIANTS.filter(({ formulation }) => formulations?.includes(formulation) ?? true);
  return floors.flatMap((minFrequency) => variants.map((variant) => ({ network, minFrequency, ...variant })));
}

export function isRunSolved({ status }: RunResult): boolean {
  return status !== "memory-limit" && status !== "crashed" && isSolved({ status });
}

/** What the run measured, if it ended at a solution. */
export function solutionOf(run: RunResult): Measurement | undefined {
  return isRunSolved(run) ? run.measured : undefined;
}

export function variantName({ formulation, hessian, method }: RunPlan): string {
  if (!formulation) return "no surrogate";
  return `${formulation}, ${hessian}${method === "few-visits" ? ", few visits" : ""}`;
}
