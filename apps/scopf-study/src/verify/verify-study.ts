import type { Study } from "../build-study.ts";
import { DEFAULT_MIN_FREQUENCY } from "../frequency-floor.ts";
import type { Outcome } from "../solve-study.ts";
import { coveredContingencies } from "./covered-contingencies.ts";
import { type Verification, type VerifyOptions, verifyDispatch } from "./verify-dispatch.ts";

/** Simulates a solved study from its own operating point. The floor is the surrogate's, unless one is given. */
export function verifyStudy(
  study: Study,
  { dispatch, voltages }: Outcome,
  options: Pick<VerifyOptions, "run" | "signal"> & { readonly minFrequency?: number | undefined },
): Promise<Verification> {
  const minFrequency = options.minFrequency ?? study.floor?.minFrequency ?? DEFAULT_MIN_FREQUENCY;
  const contingencies = coveredContingencies(study);
  return verifyDispatch({ units: dispatch, buses: voltages }, { ...options, minFrequency, contingencies });
}
