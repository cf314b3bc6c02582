import type { Point } from "../method/point.ts";
import type { Settings } from "../options.ts";
import { type ActiveParts, findActiveParts, markedIndices } from "./active-parts.ts";
import type { ProgramShape, Ranges } from "./check-program.ts";
import type { Evaluator } from "./evaluator.ts";
import { type Layout, listBounds } from "./layout.ts";
import type { Problem } from "./problem.ts";
import { gradientScaling, type Scaling } from "./scaling.ts";

/** Relaxing a bound moves no row by more than this many times the relaxation factor. */
const RELAXATION_REACH = 50;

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
    this.evaluator = evaluator;
    this.parts = findActiveParts(shape, evaluator.constraints, settings.tolerance);
    this.scaling = gradientScaling(evaluator, this.parts, settings.scaling === "gradient");
    const { isFixed, isIdle, jacobian, hessian } = this.parts;
    const { lower, upper } = shape.rows;
    const slackRows = markedIndices(isIdle.map((idle, row) => (!idle && lower[row] < upper[row] ? 1 : 0)));
    this.targets = lower.map((value, row) => (value === upper[row] ? value : 0));
    this.multipliers = new Float64Array(isIdle.length);
    this.ranges = this.widenedRanges(shape, slackRows, settings.boundRelaxation);
    this.layout = {
      variableCount: isFixed.length,
      rowCount: isIdle.length,
      primalCount: isFixed.length + slackRows.length,
      auxiliaryRows: slackRows,
      auxiliarySigns: new Float64Array(slackRows.length).fill(-1),
      fixedVariables: markedIndices(isFixed),
      idleRows: markedIndices(isIdle),
      bounds: listBounds(this.ranges),
      jacobian,
      hessian,
    };
  }

  async evaluate(point: Point): Promise<void> {
    await this.evaluator.valuesAt(point.primal);
    point.objective = this.scaling.objective * this.evaluator.objective;
    this.fillResiduals(point);
  }

  async differentiate(point: Point): Promise<void> {
    await this.evaluator.derivativesAt(point.primal);
    this.fillGradient(point.gradient);
    this.fillJacobian(point.jacobian);
  }

  async hessian(point: Point, values: Float64Array, objectiveWeight = 1): Promise<void> {
    multiplyEntries(this.multipliers, this.scaling.rows, point.rowMultipliers);
    await this.evaluator.hessianAt(point.primal, objectiveWeight * this.scaling.objective, this.multipliers);
    gather(values, this.evaluator.hessian, this.parts.hessian.sources);
  }

  private fillResiduals({ primal, residuals }: Point): void {
    const { auxiliaryRows, idleRows, variableCount } = this.layout;
    const { constraints } = this.evaluator;
    const { targets } = this;
    const scales = this.scaling.rows;
    for (let row = 0; row < residuals.length; row++)
      residuals[row] = scales[row] * (constraints[row] - targets[row]);
    for (let slack = 0; slack < auxiliaryRows.length; slack++) {
      residuals[auxiliaryRows[slack]] -= primal[variableCount + slack];
    }
    for (const row of idleRows) residuals[row] = 0;
  }

  private fillGradient(target: Float64Array): void {
    const { gradient } = this.evaluator;
    const scale = this.scaling.objective;
    for (let variable = 0; variable < gradient.length; variable++)
      target[variable] = scale * gradient[variable];
    for (const variable of this.layout.fixedVariables) target[variable] = 0;
  }

  private fillJacobian(target: Float64Array): void {
    const { rows, sources } = this.parts.jacobian;
    const { jacobian } = this.evaluator;
    const scales = this.scaling.rows;
    for (let entry = 0; entry < sources.length; entry++)
      target[entry] = scales[rows[entry]] * jacobian[sources[entry]];
  }

  /** The answer is clipped back to the true bounds, so a variable with steep rows is widened less. */
  private widenedRanges({ variables, rows }: ProgramShape, slackRows: Int32Array, factor: number): Ranges {
    const variableCount = variables.lower.length;
    const lower = new Float64Array(variableCount + slackRows.length).fill(-Infinity);
    const upper = new Float64Array(lower.length).fill(Infinity);
    const margin = (bound: number, steepness: number): number =>
      factor * Math.min(Math.max(1, Math.abs(bound)), RELAXATION_REACH / Math.max(1, steepness));
    for (let variable = 0; variable < variableCount; variable++) {
      if (this.parts.isFixed[variable]) continue;
      const steepness = this.scaling.columnSizes[variable];
      lower[variable] = variables.lower[variable] - margin(variables.lower[variable], steepness);
      upper[variable] = variables.upper[variable] + margin(variables.upper[variable], steepness);
    }
    for (let slack = 0; slack < slackRows.length; slack++) {
      const row = slackRows[slack];
      lower[variableCount + slack] = this.scaling.rows[row] * (rows.lower[row] - margin(rows.lower[row], 1));
      upper[variableCount + slack] = this.scaling.rows[row] * (rows.upper[row] + margin(rows.upper[row], 1));
    }
    return { lower, upper };
  }
}

function multiplyEntries(target: Float64Array, left: Float64Array, right: Float64Array): void {
  for (let index = 0; index < target.length; index++) target[index] = left[index] * right[index];
}

function gather(target: Float64Array, values: Float64Array, sources: Int32Array): void {
  for (let entry = 0; entry < sources.length; entry++) target[entry] = values[sources[entry]];
}
