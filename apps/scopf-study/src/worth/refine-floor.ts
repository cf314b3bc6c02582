import { isSolved } from "@nadir/model";
import { refineStudy } from "@nadir/stability";
import { readRecord, writeRecord } from "../networks/records.ts";
import type { Bench, BenchOptions } from "./bench.ts";
import type { RefinedFloor } from "./worth.ts";

export interface RefineFloorOptions extends Pick<BenchOptions, "threads"> {
  /** Called before a floor is refined, which a stored one is not. */
  readonly onRefining?: (minFrequency: number) => void;
}

/** What `nadir scopf --refine` finds with no surrogate, or the stored record of it. */
export async function refineFloor(
  { grid, scopf, run, recordFile }: Bench,
  minFrequency: number,
  { threads, onRefining }: RefineFloorOptions,
): Promise<RefinedFloor> {
  const file = recordFile({ minFrequency });
  const stored = await readRecord<RefinedFloor>(file);
  if (stored) return stored;
  onRefining?.(minFrequency);
  const options = { ...scopf, compactStates: true, minFrequency, run, solve: { threads } };
  const { outcome, simulated, refinement } = await refineStudy(grid, options);
  const refined = {
    minFrequency,
    verdict: refinement.verdict,
    simulations: refinement.simulations,
    lowestFrequency: simulated?.lowestFrequency,
    ...(isSolved(outcome) && simulated?.holds
      ? { objective: outcome.objective }
      : { fault: outcome.message }),
    warnings: simulated?.runs.flatMap(({ warnings }) => warnings) ?? [],
  };
  await writeRecord(file, refined);
  return refined;
}
