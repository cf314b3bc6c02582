import { sparseKktSystem } from "./kkt/sparse-kkt-system.ts";
import { Arena } from "./memory/arena.ts";
import { arenaSize } from "./memory/arena-size.ts";
import { iterate } from "./method/iterate.ts";
import { State } from "./method/state.ts";
import { resolveOptions, type SolveOptions } from "./options.ts";
import { Monitor } from "./phases/monitor.ts";
import { RegularPhase } from "./phases/regular-phase.ts";
import { pushInside, start, WARM_PUSH } from "./phases/start.ts";
import { checkProgram, checkWarmStart, type Ranges } from "./problem/check-program.ts";
import { describeNonFinite } from "./problem/describe-non-finite.ts";
import { Evaluator } from "./problem/evaluator.ts";
import { ScaledProblem } from "./problem/scaled-problem.ts";
import { unscaleMultipliers } from "./problem/unscale-multipliers.ts";
import type { NonlinearProgram } from "./program.ts";
import type { Solution } from "./result.ts";

/** Finds a local minimum by the primal-dual filter line-search method of Wächter and Biegler. */
export async function solve(program: NonlinearProgram, options: SolveOptions = {}): Promise<Solution> {
  const settings = resolveOptions(options, () => Boolean(program.hessian && program.hessianPattern));
  const monitor = new Monitor(settings);
  const shape = checkProgram(program, settings.hessian === "exact");
  if (settings.warmStart) checkWarmStart(settings.warmStart, shape);

  const arena = new Arena(arenaSize(shape, settings));
  const evaluator = new Evaluator(program, shape, arena);
  const x = arena.copyReals(shape.start);
  pushInside(x, shape.variables, settings.warmStart ? WARM_PUSH : settings.boundPush);
  await evaluator.derivativesAt(x);
  const problem = new ScaledProblem(shape, evaluator, settings);
  const kktSystem = (settings.kktSystem ?? sparseKktSystem)(problem.layout);
  const state = new State(problem, kktSystem);

  let outcome: Pick<Solution, "status" | "message" | "optimalityError">;
  if (await start(state, problem, settings)) {
    const derivativeNoise = program.derivativeNoise ?? 0;
    const phase = new RegularPhase(state, { problem, kktSystem, settings, monitor, derivativeNoise });
    outcome = { ...(await iterate(phase, settings)), optimalityError: phase.measure().error };
  } else {
    const cause = (await program.explainNonFinite?.(evaluator.x)) ?? describeNonFinite(evaluator, shape);
    outcome = { status: "failed", message: `At the start, ${cause}.`, optimalityError: Infinity };
    state.current.primal.set(evaluator.x);
  }

  const multipliers = await unscaleMultipliers(state.current, problem, shape);
  // The iterates may use the widened bounds; the answer may not.
  x.set(state.current.primal.subarray(0, x.length));
  pushInside(x, shape.variables, 0);
  await evaluator.valuesAt(x);
  const { objective, constraints, seconds: callbacks } = evaluator;
  const total = monitor.seconds;
  return {
    ...outcome,
    objective,
    x: x.slice(),
    constraints: constraints.slice(),
    multipliers,
    iterations: Math.max(0, monitor.iterations),
    violation: largestBreach(constraints, shape.rows),
    seconds: {
      solve: total,
      ...callbacks,
      solver: total - callbacks.function - callbacks.jacobian - callbacks.hessian,
    },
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
