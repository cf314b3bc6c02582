import type { Table } from "./benchmark.ts";
import { median, workSeconds } from "./measure.ts";
import type { Run } from "./run-solver.ts";

const PARTS = ["build", "function", "jacobian", "hessian", "solver", "read", "process"] as const;

/** A row of median seconds for each contender. */
export function timingTable(runsByContender: Record<string, readonly Run[]>): Table {
  return {
    header: ["", "objective", "iterations", "build + solve", "range", ...PARTS],
    rows: Object.entries(runsByContender).map(([contender, runs]) => {
      const work = runs.map(workSeconds);
      return [
        contender,
        runs[0].objective.toFixed(2),
        String(runs[0].iterations),
        median(work).toFixed(3),
        `${Math.min(...work).toFixed(3)} to ${Math.max(...work).toFixed(3)}`,
        ...PARTS.map((part) => median(runs.map((run) => run.seconds[part])).toFixed(3)),
      ];
    }),
  };
}
