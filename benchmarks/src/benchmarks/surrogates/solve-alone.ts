import { interleave } from "../../harness/measure.ts";
import { timingTable } from "../../harness/timing-table.ts";
import { findFaults, networkFile, peakMegabytes, runSurrogate, type SizeRun } from "./surrogate-runs.ts";

const MOST_RUNS = 3;

/** For a size at which no peer finishes. Nadir's gray box checks the objective. */
export function solveAlone(formulation: string, size: string): SizeRun {
  return async ({ runs }) => {
    const network = await networkFile(size);
    const [nadir] = interleave([() => runSurrogate(network, formulation)], Math.min(runs, MOST_RUNS));
    const grayBox = runSurrogate(network, "gray-box");
    return {
      sections: [
        timingTable({ [`Nadir, ${formulation}`]: nadir, "Nadir, gray-box": [grayBox] }),
        `The ${formulation} run ends "${nadir[0].status}" and peaks at **${peakMegabytes(nadir).toFixed(0)} MB**.`,
      ],
      faults: findFaults(nadir, [grayBox]),
      data: { nadir, grayBox },
    };
  };
}
