import type { Study } from "../build-study.ts";
import { DEFAULT_MIN_FREQUENCY } from "../frequency-floor.ts";
import type { RunMany } from "../simulation/runner.ts";
import type { Outcome } from "../solve-study.ts";
import { coveredContingencies } from "./covered-contingencies.ts";
import { type Verification, verifyDispatch } from "./verify-dispatch.ts";

/** How to simulate a study's dispatch. */
export interface VerifyOptions {
  readonly run: RunMany;
  /** The floor in Hz; by default the surrogate's, or else 59.4. */
  readonly minFrequency?: number | undefined;
  readonly signal?: AbortSignal | undefined;
}

/** Simulates a solved study from its own operating point. */
export function verifyStudy(
  study: Study,
  { dispatch, voltages }: Outcome,
  options: VerifyOptions,
): Promise<Verification> {
  const minFrequency = options.minFrequency ?? study.floor?.minFrequency ?? DEFAULT_MIN_FREQUENCY;
  const contingencies = coveredContingencies(study);
  return verifyDispatch({ units: dispatch, buses: voltages }, { ...options, minFrequency, contingencies });
}
