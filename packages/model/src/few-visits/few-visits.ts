import type { NonlinearProgram, Solution, SolveOptions } from "@nadir/ipm";
import { isSolved } from "../solve/is-solved.ts";
import { SolveSeries } from "../solve/solve-series.ts";
import type { OperatorProxy } from "./operator-proxy.ts";
import { StandIn } from "./stand-in.ts";

const MAX_ROUNDS = 15;
/**
 * A local problem that needs more iterations is a poor guide. Its bounds are not widened, because its answer
 * must pass the true test just as it is.
 */
const LOCAL_OPTIONS = { maxIterations: 200, restarts: 0, boundRelaxation: 0, hessian: "exact" } as const;
/** A point that only serves to expand at is best left well inside its bounds, where a warm start is cheap. */
const ROUGH_TOLERANCE = 0.5;
const ROUGH_OPTIONS = { complementarityTolerance: 1e30, dualTolerance: 1e30, violationTolerance: 1e-3 };
/** A first model may have no feasible point. By then its iterates have shown where to expand next. */
const ROUGH_ITERATIONS = 25;
/** Once the models are this close to the operators, the local problems are solved in full. */
const CLOSE_MISMATCH = 3e-3;

/** The true functions at a point. */
interface Visit {
  readonly x: Float64Array;
  readonly objective: number;
  readonly constraints: Float64Array;
  readonly breaches: Float64Array;
}

/**
 * Solves against local models of the costly operators, re-expanding them at each answer, until the true
 * problem's KKT conditions hold. If that stalls, the direct method starts afresh.
 */
export async function solveWithFewVisits(
  program: NonlinearProgram,
  proxies: readonly OperatorProxy[],
  options: SolveOptions,
): Promise<{ solution: Solution; method: "direct" | "few-visits" }> {
  const series = new SolveSeries(options);
  const standIns = proxies.map((proxy) => new StandIn(proxy));
  const found = await new FewVisits(program, standIns, series).run(options).finally(() => {
    for (const standIn of standIns) standIn.release();
  });
  return {
    solution: series.conclude(found ?? (await series.solve(program))),
    method: found ? "few-visits" : "direct",
  };
}

class FewVisits {
  readonly #program: NonlinearProgram;
  readonly #standIns: readonly StandIn[];
  readonly #series: SolveSeries;

  constructor(program: NonlinearProgram, standIns: readonly StandIn[], series: SolveSeries) {
    this.#program = { ...program, derivativeNoise: undefined };
    this.#standIns = standIns;
    this.#series = series;
  }

  async run({ warmStart, tolerance = 1e-8 }: SolveOptions): Promise<Solution | undefined> {
    const opening = warmStart ? undefined : await this.#solveWithoutOperators();
    let multipliers = opening?.multipliers ?? warmStart;
    let accepted = await this.#visit(opening?.x ?? this.#startWithinBounds());
    if (!Number.isFinite(accepted.objective + sum(accepted.breaches))) return undefined;
    await this.#each("jacobian", (standIn) => standIn.expand());

    let target = warmStart ? tolerance : ROUGH_TOLERANCE;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      // The last local answers leave room in the tolerance for the models' own error.
      const accuracy =
        target > tolerance
          ? { ...ROUGH_OPTIONS, tolerance: target, maxIterations: ROUGH_ITERATIONS }
          : { tolerance: tolerance / 4 };
      let local = await this.#solveLocally(accepted.x, { ...accuracy, warmStart: multipliers });
      // Which outputs matter is known only now, and with it the curvature.
      if (isSolved(local) && (await this.#each("hessian", (standIn) => standIn.curve())).includes(true)) {
        const curved = await this.#solveLocally(local.x, { ...accuracy, warmStart: local.multipliers });
        if (isSolved(curved) || this.#series.isOver(curved)) local = curved;
      }
      const visit = await this.#visit(local.x);
      if (this.#series.isOver(local)) return { ...local, ...trueFigures(visit) };

      const isLessInfeasible = sum(visit.breaches) < 0.9 * sum(accepted.breaches);
      if (!isSolved(local)) {
        if (!(sum(visit.breaches) < sum(accepted.breaches))) return undefined;
        accepted = visit;
        multipliers = undefined;
        await this.#each("jacobian", (standIn) => standIn.expand());
        continue;
      }
      const isCheaper = merit(visit, local) <= merit(accepted, local);
      if (!Number.isFinite(merit(visit, local))) return undefined;
      const mismatch = trueFigures(visit).violation;
      const isBetter = isLessInfeasible || isCheaper || mismatch <= 100 * tolerance;
      if (!isBetter && (await this.#each("function", (standIn) => standIn.growCautious())).includes(true))
        continue;

      accepted = visit;
      multipliers = local.multipliers;
      await this.#each("jacobian", (standIn) => standIn.recenter());
      const verdict = await this.#solveLocally(visit.x, { warmStart: multipliers, maxIterations: 0 }, false);
      if (verdict.status === "optimal") return verdict;
      // Solving a local problem much more exactly than it models the true one is wasted.
      target = mismatch < CLOSE_MISMATCH ? tolerance : Math.min(target / 10, mismatch);
      await this.#each("jacobian", (standIn) => standIn.refresh());
    }
    return undefined;
  }

  /** A start that breaks the other rows says little about where the operators will be needed. */
  async #solveWithoutOperators(): Promise<Solution | undefined> {
    const program = this.#program;
    for (const standIn of this.#standIns) standIn.goBlank();
    const start = this.#startWithinBounds();
    const { objective, constraints, breaches } = await this.#evaluate(start);
    if (Number.isNaN(objective) || !breaches.some((breach) => breach > 0)) return undefined;
    const relaxed = {
      ...program,
      constraintLower: constraints.map((value, row) =>
        Number.isNaN(value) ? -Infinity : program.constraintLower[row],
      ),
      constraintUpper: constraints.map((value, row) =>
        Number.isNaN(value) ? Infinity : program.constraintUpper[row],
      ),
    };
    const solution = await this.#series.solve(relaxed, {
      ...LOCAL_OPTIONS,
      ...ROUGH_OPTIONS,
      tolerance: ROUGH_TOLERANCE,
    });
    if (!isSolved(solution)) return undefined;
    // The variables that the dropped equations define were free to drift. The operators' Jacobians are blank too.
    const { rows, columns } = program.jacobianPattern;
    const jacobian = new Float64Array(rows.length);
    await program.derivatives(solution.x, new Float64Array(start.length), jacobian);
    jacobian.forEach((value, entry) => {
      const row = rows[entry];
      const isDropped =
        Number.isNaN(constraints[row]) && program.constraintLower[row] === program.constraintUpper[row];
      if (isDropped && Math.abs(value) > 0) solution.x[columns[entry]] = start[columns[entry]];
    });
    return solution;
  }

  /** Also tells each local model the weights that its outputs have at the solution. */
  async #solveLocally(start: Float64Array, options: SolveOptions, updatesWeights = true): Promise<Solution> {
    const program = this.#program;
    for (const standIn of this.#standIns) standIn.goLocal();
    const solution = await this.#series.solve({ ...program, start }, { ...LOCAL_OPTIONS, ...options });
    if (!updatesWeights) return solution;
    for (const standIn of this.#standIns) standIn.forgetWeights();
    const hessian = new Float64Array(program.hessianPattern?.rows.length ?? 0);
    if (isSolved(solution)) await program.hessian?.(solution.x, 1, solution.multipliers.constraints, hessian);
    return solution;
  }

  #visit(x: Float64Array): Promise<Visit> {
    for (const standIn of this.#standIns) standIn.goVisiting();
    return this.#series.timed("function", () => this.#evaluate(x));
  }

  async #evaluate(x: Float64Array): Promise<Visit> {
    const { constraintLower: lower, constraintUpper: upper } = this.#program;
    const constraints = new Float64Array(lower.length);
    const objective = await this.#program.values(x, constraints);
    const breaches = constraints.map((value, row) => Math.max(0, lower[row] - value, value - upper[row]));
    return { x, objective, constraints, breaches };
  }

  #startWithinBounds(): Float64Array {
    const { start, variableLower: lower, variableUpper: upper } = this.#program;
    return Float64Array.from(start, (value, index) => Math.min(Math.max(value, lower[index]), upper[index]));
  }

  /** One at a time, as two calls may share an operator. */
  #each<Return>(
    part: "function" | "jacobian" | "hessian",
    task: (standIn: StandIn) => Return | Promise<Return>,
  ): Promise<Return[]> {
    return this.#series.timed(part, async () => {
      const returned: Return[] = [];
      for (const standIn of this.#standIns) returned.push(await task(standIn));
      return returned;
    });
  }
}

function sum(values: Float64Array): number {
  return values.reduce((total, value) => total + value, 0);
}

/** The exact penalty function, with each row priced at twice its multiplier. */
function merit({ objective, breaches }: Visit, { multipliers }: Solution): number {
  return objective + sum(breaches.map((breach, row) => 2 * Math.abs(multipliers.constraints[row]) * breach));
}

function trueFigures({
  objective,
  constraints,
  breaches,
}: Visit): Pick<Solution, "objective" | "constraints" | "violation"> {
  return { objective, constraints, violation: breaches.reduce((most, breach) => Math.max(most, breach), 0) };
}
