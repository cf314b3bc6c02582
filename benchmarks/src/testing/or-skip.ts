import { Skipped } from "../harness/benchmark.ts";

/** Skips a test, with the reason, where a benchmark would be skipped. */
export function orSkip<Needed>(skip: (reason: string) => never, obtain: () => Needed): Needed {
  try {
    return obtain();
  } catch (error) {
    if (!(error instanceof Skipped)) throw error;
    return skip(error.message);
  }
}
