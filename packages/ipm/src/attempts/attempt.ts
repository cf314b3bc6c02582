import { sparseKktSystem } from "../kkt/sparse-kkt-system.ts";
import { iterate } from "../method/iterate.ts";
import { createRoles } from "../method/roles.ts";
import type { Settings } from "../options.ts";
import type { Monitor } from "../phases/monitor.ts";
import { RegularPhase } from "../phases/regular-phase.ts";
import { pushInside, start, WARM_PUSH } from "../phases/start.ts";
import { ScaledProblem } from "../problem/scaled-problem.ts";
import { unscaleMultipliers } from "../problem/unscale-multipliers.ts";
import type { ProgramShape, Ranges } from "../program/check-program.ts";
import { describeNonFinite } from "../program/describe-non-finite.ts";
import type { Evaluator } from "../program/evaluator.ts";
import type { NonlinearProgram } from "../program/program.ts";
import type { Solution } from "../result.ts";

export interface Answer extends Omit<Solution, "iterations" | "restarts" | "seconds"> {
  /** The point was optimal only for the widened bounds. */
  readonly needsTrueBounds: boolean;
}

/** What all attempts of one solve share. */
export interface Task {
  readonly program: NonlinearProgram;
  readonly shape: ProgramShape;
  readonly evaluator: Evaluator;
  readonly monitor: Monitor;
}

/** One run of the method from `from`, with its own scaling. */
export async function attempt(task: Task, from: Float64Array, settings: Settings): Promise<Answer> {
  const { program, shape, evaluator, monitor } = task;
  const x = evaluator.arena.copyReals(from);
  pushInside(x, shape.variables, settings.warmStart ? WARM_PUSH : settings.boundPush);
  await evaluator.complete(x);
  await evaluator.derivativesAt(x);
  const problem = new ScaledProblem(shape, evaluator, settings);
  const kktSystem = (settings.kktSystem ?? sparseKktSystem)({
    ...problem.layout,
    jacobian: problem.layout.jacobian.pattern,
    variableBlocks: shape.variableBlocks,
    ordering: settings.ordering,
    threads: settings.threads,
  });
  const roles = createRoles(problem, kktSystem);
  const { iterates } = roles;

  let outcome: Pick<Answer, "status" | "message" | "optimalityError">;
  let phase: RegularPhase | undefined;
  if (await start(roles, problem, settings)) {
    const derivativeNoise = program.derivativeNoise ?? 0;
    phase = new RegularPhase(roles, { problem, kktSystem, settings, monitor, derivativeNoise });
    outcome = { ...(await iterate(phase, settings)), optimalityError: phase.measure().error };
  } else {
    const cause = (await program.explainNonFinite?.(evaluator.x)) ?? describeNonFinite(evaluator, shape);
    outcome = { status: "failed", message: `At the start, ${cause}.`, optimalityError: Infinity };
    iterates.current.primal.set(evaluator.x);
  }

  const multipliers = await unscaleMultipliers(iterates.current, problem, shape);
  // The iterates may use the widened bounds; the answer may not.
  x.set(iterates.current.primal.subarray(0, x.length));
  pushInside(x, shape.variables, 0);
  await evaluator.valuesAt(x);
  const isClippedOptimum =
    outcome.status === "optimal" && !evaluator.arena.loops.isPrefix(x, iterates.current.primal);
  const needsTrueBounds = isClippedOptimum && !(await phase?.holdsAt(x));
  if (needsTrueBounds) {
    outcome = {
      ...outcome,
      status: "acceptable",
      message: "The point is optimal only with slightly widened bounds.",
    };
  }
  const { objective, constraints } = evaluator;
  const violation = largestBreach(constraints, shape.rows);
  return {
    ...outcome,
    objective,
    x: x.slice(),
    constraints: constraints.slice(),
    multipliers,
    violation,
    needsTrueBounds,
  };
}

function largestBreach(values: Float64Array, { lower, upper }: Ranges): number {
  let largest = 0;
  for (let row = 0; row < values.length; row++) {
    if (!(values[row] >= lower[row] && values[row] <= upper[row])) {
      largest = Math.max(
        largest,
        values[row] < lower[row] ? lower[row] - values[row] : values[row] - upper[row],
      );
    }
  }
  return Number.isNaN(largest) ? Infinity : largest;
}
