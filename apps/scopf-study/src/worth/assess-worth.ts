import { basename } from "node:path";
import { findDyr } from "@nadir/dynamics/node";
import { InputError } from "@nadir/files";
import { type Run, solutionOf } from "../experiment/runs.ts";
import { type BenchOptions, openBench } from "./bench.ts";
import { type RefineFloorOptions, refineFloor } from "./refine-floor.ts";
import { type SimulateOptimaOptions, simulateOptima } from "./simulate-optima.ts";
import type { Assessment, RefinedFloor } from "./worth.ts";

export interface WorthOptions extends BenchOptions, RefineFloorOptions, SimulateOptimaOptions {}

/** Simulates each optimum, and refines each floor that has one. The runs stand without this, so models that are refused only give a warning. */
export async function assessWorth(runs: readonly Run[], options: WorthOptions): Promise<Assessment> {
  const dyrFile = findDyr(options.caseFile);
  if (dyrFile === undefined)
    return unassessed(`there is no .dyr file of the same name beside ${basename(options.caseFile)}`);
  try {
    return await assess(runs, dyrFile, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return unassessed(error.message);
  }
}

function unassessed(cause: string): Assessment {
  return { warnings: [`the optima are neither simulated nor compared with a refined dispatch: ${cause}`] };
}

async function assess(runs: readonly Run[], dyrFile: string, options: WorthOptions): Promise<Assessment> {
  const bench = await openBench(dyrFile, options);
  try {
    const dispatches = runs.map((run) => solutionOf(run)?.dispatch);
    const simulated = await simulateOptima(bench, dispatches, options);
    const solved = runs.filter(solutionOf);
    const refined: RefinedFloor[] = [];
    for (const floor of new Set(solved.flatMap(({ minFrequency }) => minFrequency ?? [])))
      refined.push(await refineFloor(bench, floor, options));
    const warnings = new Set(refined.flatMap((floor) => floor.warnings));
    if (solved.some(({ measured }) => !measured?.dispatch)) {
      warnings.add(
        "runs that an earlier version stored hold no dispatch, so they are not simulated; to do them again, delete runs and shards in the output folder",
      );
    }
    return { worth: { simulated, refined }, warnings: [...warnings] };
  } finally {
    await bench.close();
  }
}
