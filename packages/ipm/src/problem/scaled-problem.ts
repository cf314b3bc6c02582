import type { Point } from "../method/point.ts";
import type { Settings } from "../options.ts";
import type { ProgramShape, Ranges } from "../program/check-program.ts";
import type { Evaluator } from "../program/evaluator.ts";
import type { Completion } from "../program/program.ts";
import { type ActiveParts, findActiveParts, markedIndices } from "./active-parts.ts";
import { type Layout, listBounds } from "./layout.ts";
import type { Problem } from "./problem.ts";
import { gradientScaling, type Scaling } from "./scaling.ts";

/** The user's program with scaled functions, a slack per inequality, and slightly widened bounds. */
export class ScaledProblem implements Problem {
  readonly objectiveWeight = 1;
  readonly layout: Layout;
  readonly scaling: Scaling;
  /** The widened range of every variable and slack. A fixed variable has none. */
  readonly ranges: Ranges;
  readonly evaluator: Evaluator;
  private readonly parts: ActiveParts;
  /** The right-hand side of an equality, and 0 for a row with a slack. */
  private readonly targets: Float64Array;
  private readonly multipliers: Float64Array;

  /** The evaluator must hold values and derivatives at the start. */
  constructor(shape: ProgramShape, evaluator: Evaluator, settings: Settings) {
    const { arena } = evaluator;
    this.evaluator = evaluator;
    this.parts = findActiveParts(arena, shape, evaluator.constraints, settings.tolerance);
    this.scaling = gradientScaling(evaluator, this.parts, settings);
    const { isFixed, isIdle, jacobian, hessian } = this.parts;
    const { lower, upper } = shape.rows;
    const slackRows = arena.copyIntegers(
      markedIndices(isIdle.map((idle, row) => (!idle && lower[row] < upper[row] ? 1 : 0))),
    );
    this.targets = arena.copyReals(lower.map((value, row) => (value === upper[row] ? value : 0)));
    this.multipliers = arena.reals(isIdle.length);
    this.ranges = this.widenedRanges(shape, slackRows, settings.boundRelaxation);
    this.layout = {
      arena,
      variableCount: isFixed.length,
      rowCount: isIdle.length,
      primalCount: isFixed.length + slackRows.length,
      auxiliaryRows: slackRows,
      auxiliarySigns: arena.reals(slackRows.length).fill(-1),
      fixedVariables: markedIndices(isFixed),
      idleRows: markedIndices(isIdle),
      bounds: listBounds(arena, this.ranges),
      jacobian,
      hessian,
    };
  }

  complete({ primal }: Point): Completion {
    return this.evaluator.complete(primal);
  }

  async evaluate(point: Point): Promise<void> {
    const { evaluator, scaling } = this;
    const { arena, auxiliaryRows, idleRows, variableCount } = this.layout;
    const { residuals, primal } = point;
    await evaluator.valuesAt(primal);
    point.objective = scaling.objective * evaluator.objective;
    arena.loops.addScaled(residuals, evaluator.constraints, -1, this.targets);
    arena.loops.multiply(residuals, residuals, scaling.rows);
    arena.loops.subtractSlacks(auxiliaryRows, primal.subarray(variableCount), residuals);
    for (const row of idleRows) residuals[row] = 0;
  }

  async differentiate({ primal, gradient, jacobian }: Point): Promise<void> {
    const { evaluator, scaling } = this;
    const { loops } = this.layout.arena;
    await evaluator.derivativesAt(primal);
    loops.scale(evaluator.gradient, scaling.objective, gradient);
    for (const variable of this.layout.fixedVariables) gradient[variable] = 0;
    this.layout.jacobian.gather(evaluator.jacobian, scaling.rows, jacobian);
  }

  async hessian(point: Point, values: Float64Array, objectiveWeight = 1): Promise<void> {
    const { loops } = this.layout.arena;
    loops.multiply(this.multipliers, this.scaling.rows, point.rowMultipliers);
    await this.evaluator.hessianAt(point.primal, objectiveWeight * this.scaling.objective, this.multipliers);
    loops.gather(values, this.evaluator.hessian, this.parts.hessian.sources);
  }

  /** The answer is clipped back to the true bounds, so a variable with steep rows is widened less. */
  private widenedRanges({ variables, rows }: ProgramShape, slackRows: Int32Array, factor: number): Ranges {
    const variableCount = variables.lower.length;
    const { arena } = this.evaluator;
    const widen = (ofVariables: Float64Array, ofRows: Float64Array, side: number): Float64Array => {
      const bounds = arena.reals(variableCount + slackRows.length);
      const slacks = bounds.subarray(variableCount);
      bounds.set(ofVariables);
      arena.loops.widen(bounds.subarray(0, variableCount), this.scaling.steepness, side * factor);
      arena.withScratch(() => {
        const scratch = arena.reals(slackRows.length);
        arena.loops.gather(slacks, arena.copyReals(ofRows), slackRows);
        arena.loops.widen(slacks, scratch, side * factor);
        arena.loops.gather(scratch, this.scaling.rows, slackRows);
        arena.loops.multiply(slacks, slacks, scratch);
      });
      for (const variable of markedIndices(this.parts.isFixed)) bounds[variable] = side * Infinity;
      return bounds;
    };
    return { lower: widen(variables.lower, rows.lower, -1), upper: widen(variables.upper, rows.upper, 1) };
  }
}
