import type { Multipliers, NonlinearProgram, Solution, SolveOptions } from "@nadir/ipm";
import { isSolved } from "../../result/is-solved.ts";
import type { Search } from "../outer-method.ts";
import type { SolveSeries } from "../solve-series.ts";
import type { OperatorProxy } from "./operator-proxy.ts";
import { StandIn } from "./stand-in.ts";
import { TrustRegion } from "./trust-region.ts";
import { evaluate, type Visit } from "./visit.ts";
import { settleDefinitions, traceWiring, type Wiring } from "./wiring.ts";

/**
 * A local problem that needs more iterations is a poor guide. Its bounds are not widened, because its answer
 * must pass the true test just as it is.
 */
const LOCAL_OPTIONS = { maxIterations: 200, restarts: 0, boundRelaxation: 0, hessian: "exact" } as const;

/** A program whose costly operators are evaluated exactly, or replaced by their local models. */
export class ModelledProgram {
  readonly #program: NonlinearProgram;
  readonly #standIns: readonly StandIn[];
  readonly #wiring: Wiring;
  readonly #inner: Search;
  readonly #series: SolveSeries;

  static async create(
    program: NonlinearProgram,
    proxies: readonly OperatorProxy[],
    inner: Search,
    series: SolveSeries,
  ): Promise<ModelledProgram> {
    const { variableLower: lower, variableUpper: upper } = program;
    const start = Float64Array.from(program.start, (value, at) =>
      Math.min(Math.max(value, lower[at]), upper[at]),
    );
    const standIns = proxies.map((proxy) => new StandIn(proxy));
    for (const standIn of standIns) standIn.goBlank();
    const wiring = await traceWiring(program, start);
    return new ModelledProgram(
      { ...program, start, derivativeNoise: undefined },
      standIns,
      wiring,
      inner,
      series,
    );
  }

  private constructor(
    program: NonlinearProgram,
    standIns: readonly StandIn[],
    wiring: Wiring,
    inner: Search,
    series: SolveSeries,
  ) {
    this.#program = program;
    this.#standIns = standIns;
    this.#wiring = wiring;
    this.#inner = inner;
    this.#series = series;
  }

  /** The program's start, moved within its bounds. */
  get start(): Float64Array {
    return Float64Array.from(this.#program.start);
  }

  trustRegion(radius: number): TrustRegion {
    return new TrustRegion(this.#program, this.#wiring.feeding, radius);
  }

  /**
   * The true functions, with the variables that stand for outputs moved to their true values. A step then has
   * the same merit whether outputs are variables or expressions. The methods below work at the last visit.
   */
  visit(x: Float64Array): Promise<Visit> {
    const program = this.#program;
    return this.#series.timed("function", async () => {
      for (const standIn of this.#standIns) standIn.goVisiting();
      const unsettled = await evaluate(program, x);
      for (const standIn of this.#standIns) standIn.goRepeating();
      return evaluate(program, settleDefinitions(program, this.#wiring, unsettled));
    });
  }

  async expand(): Promise<void> {
    await this.#each("jacobian", (standIn) => standIn.expand());
  }

  /** Recentres the models, which makes the KKT conditions at the visit those of the true problem. */
  async testOptimality(x: Float64Array, multipliers: Multipliers): Promise<Solution> {
    await this.#each("jacobian", (standIn) => standIn.recenter());
    return this.#solve({ ...this.#program, start: x }, { warmStart: multipliers, maxIterations: 0 });
  }

  /** After `testOptimality`: expands anew each model that has not been predicting well. */
  async refresh(): Promise<void> {
    await this.#each("jacobian", (standIn) => standIn.refresh());
  }

  /** Which outputs matter is known only after a solve. So linear models gain their curvature then, and are solved again. */
  async solveLocally(confined: NonlinearProgram, options: SolveOptions): Promise<Solution> {
    const first = await this.#solve(confined, options);
    await this.#weigh(first);
    if (!(await this.#each("hessian", (standIn) => standIn.curve())).includes(true)) return first;
    const curved = await this.#solve(
      { ...confined, start: first.x },
      { ...options, warmStart: first.multipliers },
    );
    const chosen = isSolved(curved) || this.#series.isOver(curved) ? curved : first;
    await this.#weigh(chosen);
    return chosen;
  }

  /** Tells each local model the weights that its outputs have at a solution, or none if it is no solution. */
  async #weigh(solution: Solution): Promise<void> {
    const program = this.#program;
    for (const standIn of this.#standIns) standIn.forgetWeights();
    if (!isSolved(solution)) return;
    const hessian = new Float64Array(program.hessianPattern?.rows.length ?? 0);
    await program.hessian?.(solution.x, 1, solution.multipliers.constraints, hessian);
  }

  #solve(program: NonlinearProgram, options: SolveOptions): Promise<Solution> {
    for (const standIn of this.#standIns) standIn.goLocal();
    return this.#series.run(this.#inner, program, { ...LOCAL_OPTIONS, ...options });
  }

  /** One at a time, as two calls may share an operator. */
  #each<Return>(
    part: "jacobian" | "hessian",
    task: (standIn: StandIn) => Return | Promise<Return>,
  ): Promise<Return[]> {
    return this.#series.timed(part, async () => {
      const returned: Return[] = [];
      for (const standIn of this.#standIns) returned.push(await task(standIn));
      return returned;
    });
  }
}
