import { median } from "../harness/measure.ts";
import { isSolvedByIpopt } from "./list-problems.ts";
import type { Attempt } from "./solve-suite.ts";

/** Relative to Ipopt's objective, or absolute below 1. */
export const OBJECTIVE_TOLERANCE = 1e-4;

/** Sets Nadir's attempts against Ipopt's. */
export function scoreSuite(attempts: readonly Attempt[]) {
  const optimal = attempts.filter(({ status }) => status === "optimal");
  const shared = optimal.filter(isSolvedByIpopt).flatMap(({ name, solved, ipopt }) => {
    if (!solved) return [];
    const excess = (solved.sense === "maximize" ? -1 : 1) * (solved.objective - ipopt.objective);
    return { name, nadir: solved, ipopt, loss: excess / Math.max(1, Math.abs(ipopt.objective)) };
  });
  return {
    optimal,
    unsolved: attempts.filter(({ status }) => status !== "optimal"),
    broken: attempts.filter(({ solved }) => !solved),
    refuted: optimal.filter(({ solved }) => solved?.kktFault !== undefined),
    shared,
    worse: shared.filter(({ loss }) => loss > OBJECTIVE_TOLERANCE),
    better: shared.filter(({ loss }) => loss < -OBJECTIVE_TOLERANCE),
    iterationRatio: median(
      shared.map(({ nadir, ipopt }) => Math.max(1, nadir.iterations) / Math.max(1, ipopt.iterations)),
    ),
  };
}
