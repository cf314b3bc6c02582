import type { Multipliers, Solution, SolveOptions } from "@nadir/ipm";
import { isSolved } from "../../result/is-solved.ts";
import type { OuterMethod } from "../outer-method.ts";
import { SolveSeries } from "../solve-series.ts";
import { gainRatio } from "./judge-step.ts";
import { ModelledProgram } from "./modelled-program.ts";
import type { OperatorProxy } from "./operator-proxy.ts";
import { CLOSE_MISMATCH, isDefined } from "./visit.ts";

/** The method gives up after this many rounds that fail to halve the optimality error. */
const PATIENCE = 20;
/** A step is taken if it gains this share of what the models predicted. */
const LEAST_RATIO = 0.1;
/** Models that cannot cut the violation by this share are at a local minimum of it. */
const LEAST_RELIEF = 0.01;
/** From a feasible start a short step is enough. From another, the region must hold a feasible point. */
const FIRST_RADIUS = { feasible: 0.3, infeasible: 10 };
/** A point that only serves to expand at is best left well inside its bounds, where a warm start is cheap. */
const ROUGH_TOLERANCE = 0.5;
const ROUGH_OPTIONS = { complementarityTolerance: 1e30, dualTolerance: 1e30, violationTolerance: 1e-3 };
/** A first model may have no feasible point. By then its iterates have shown where to expand next. */
const ROUGH_ITERATIONS = 50;
/** An exact local answer knows which bounds bind. So the next solve starts at a μ far below its error, which keeps them. */
const HOT_BARRIER = { perError: 1e-5, most: 1e-2 };

/**
 * Solves against local models of the costly operators within a trust region, re-expanding them at each step,
 * until the true problem's KKT conditions hold. If that stalls, the direct method starts afresh.
 * The local solves adapt μ by default, as a warm start has no use for the monotone rule's whole descent.
 */
export function withFewVisits(proxies: readonly OperatorProxy[]): OuterMethod {
  return (inner) => async (program, options) => {
    const series = new SolveSeries(options);
    let found: Solution | undefined;
    try {
      found = await iterate(await ModelledProgram.create(program, proxies, inner, series), series, options);
    } finally {
      for (const proxy of proxies) proxy.current = proxy.real;
    }
    return series.conclude(found ? { ...found, method: "few-visits" } : await series.run(inner, program));
  };
}

async function iterate(
  modelled: ModelledProgram,
  series: SolveSeries,
  { warmStart, tolerance = 1e-8, barrierStrategy = "adaptive" }: SolveOptions,
): Promise<Solution | undefined> {
  let multipliers: Multipliers | undefined = warmStart;
  let center = await modelled.visit(modelled.start);
  if (!isDefined(center)) return undefined;
  await modelled.expand();

  const isFeasible = center.violation < CLOSE_MISMATCH;
  const region = modelled.trustRegion(FIRST_RADIUS[isFeasible ? "feasible" : "infeasible"]);
  let target = warmStart || isFeasible ? tolerance : ROUGH_TOLERANCE;
  let errorToHalve = Infinity;
  let hotStart: Pick<SolveOptions, "initialBarrier"> = {};
  for (let idleRounds = 0; idleRounds < PATIENCE && !region.hasCollapsed; idleRounds++) {
    // The last local answers leave room in the tolerance for the models' own error.
    const accuracy =
      target > tolerance
        ? { ...ROUGH_OPTIONS, tolerance: target, maxIterations: ROUGH_ITERATIONS }
        : { tolerance: tolerance / 4 };
    const local = await modelled.solveLocally(region.confine(center.x), {
      ...accuracy,
      ...hotStart,
      barrierStrategy,
      warmStart: multipliers,
    });
    const visit = await modelled.visit(local.x);
    if (series.isOver(local)) {
      const { x, objective, constraints, violation } = visit;
      return { ...local, x, objective, constraints, violation };
    }

    if (!isSolved(local)) {
      // With no feasible point in sight, the step is judged by the breach alone.
      const predicted = center.violation - local.violation;
      if (!(predicted > LEAST_RELIEF * center.violation)) return undefined;
      const ratio = (center.violation - visit.violation) / predicted;
      region.adapt(center.x, visit.x, ratio);
      if (!(ratio > LEAST_RATIO && isDefined(visit))) continue;
      center = visit;
      multipliers = undefined;
      hotStart = {};
      await modelled.expand();
      continue;
    }
    const ratio = gainRatio({ from: center, to: visit, local }, tolerance);
    const found = region.trueMultipliers(center.x, local.multipliers);
    region.adapt(center.x, visit.x, ratio);
    if (!(ratio > LEAST_RATIO)) continue;

    center = visit;
    multipliers = found;
    const verdict = await modelled.testOptimality(center.x, multipliers);
    if (verdict.status === "optimal") return verdict;
    if (verdict.optimalityError < errorToHalve / 2)
      [errorToHalve, idleRounds] = [verdict.optimalityError, -1];
    const barrier = Math.min(HOT_BARRIER.perError * (verdict.optimalityError || 0), HOT_BARRIER.most);
    hotStart = target > tolerance ? {} : { initialBarrier: Math.max(barrier, tolerance / 40) };
    // Solving a local problem much more exactly than it models the true one is wasted.
    target = center.violation < CLOSE_MISMATCH ? tolerance : Math.min(target / 10, center.violation);
    await modelled.refresh();
  }
  return undefined;
}
