import type { Result } from "@nadir/model";
import { buildScopf, type Grid, type Scopf, type ScopfOptions } from "@nadir/power";
import { addFrequencyFloor, type FrequencyFloor, type Surrogate } from "../floor/frequency-floor.ts";

/** The SCOPF's options, and the surrogates that predict its frequency. */
export interface StudyOptions extends ScopfOptions {
  /** One, or one for each of several contingencies. */
  readonly surrogate?: Surrogate | readonly Surrogate[] | undefined;
}

/** A SCOPF with its frequency floor, built and ready to solve. */
export interface Study {
  readonly grid: Grid;
  readonly scopf: Scopf;
  readonly floor: FrequencyFloor | undefined;
  /** `load` is the time taken to bring the weights into a runtime, and `build` all the rest. */
  readonly seconds: { readonly load: number; readonly build: number };
  /** The grid at the point where `solveStudy` last ended, ready to be written. */
  solvedGrid?: Grid;
  /** The result of that solve, for the methods of `scopf`. */
  result?: Result;
  /** Frees the runtime's copy of the weights. The study cannot be solved afterwards. */
  release(): Promise<void>;
}

/** The SCOPF of a grid, with a floor under each frequency that the surrogate predicts from the dispatch. */
export async function buildStudy(grid: Grid, { surrogate, ...options }: StudyOptions = {}): Promise<Study> {
  const started = performance.now();
  const scopf = buildScopf(grid, options);
  const surrogates = [surrogate ?? []].flat();
  const floor = surrogates.length > 0 ? await addFrequencyFloor(grid, scopf, surrogates) : undefined;
  const load = floor?.embedding.loadSeconds ?? 0;
  const build = (performance.now() - started) / 1000 - load;
  return { grid, scopf, floor, seconds: { load, build }, release: async () => floor?.embedding.release() };
}
