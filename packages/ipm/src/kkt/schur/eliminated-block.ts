import type { Workspace } from "@nadir/kernels";
import type { KktMatrix } from "../kkt-system.ts";
import type { BlockPlan } from "./plan-blocks.ts";
import { planStages, type Stage, stageStorage } from "./stages.ts";
import { allocate, Tangents } from "./tangents.ts";

/**
 * A block's rows B·x + A·v = r give v = A⁻¹r + T·x, with tangents T = −A⁻¹B. Substituting that leaves the kept
 * system with the curvature [I; T]ᵀ·H·[I; T] among the inputs x, and with C·T for each reader's entries C.
 * Right-hand sides are in the whole system's numbering, where the rows start at `rowOffset`.
 */
export class EliminatedBlock {
  readonly plan: BlockPlan;
  private readonly rowOffset: number;
  private readonly stages: readonly Stage[];
  private readonly width: number;
  /** The count of inputs and variables, which is the first reader's place. */
  private readonly height: number;
  private readonly tangents: Tangents;
  private readonly step: Float64Array;
  private readonly force: Float64Array;
  private readonly inputVector: Float64Array;
  private readonly pivots: Float64Array;
  private readonly diagonal: Float64Array;
  private hessian: Float64Array = new Float64Array(0);

  /** At least as many numbers as the constructor takes from the workspace. */
  static storage(plan: BlockPlan): number {
    return Tangents.storage(plan) + stageStorage(plan.lines) + plan.inputs.length + 2;
  }

  /** At least the multiply-adds of its largest product. */
  static work({ inputs, lines }: BlockPlan): number {
    const entries = lines.reduce((total, { places }) => total + places.length, 0);
    return Math.max(1, inputs.length) * Math.max(entries, inputs.length * lines.length);
  }

  constructor(plan: BlockPlan, rowOffset: number, workspace: Workspace) {
    const width = plan.inputs.length;
    const size = width + plan.lines.length;
    this.plan = plan;
    this.rowOffset = rowOffset;
    this.width = width;
    this.height = width + plan.variables.length;
    this.tangents = new Tangents(plan, workspace);
    this.step = new Float64Array(size);
    this.force = new Float64Array(size);
    this.inputVector = allocate(workspace, width);
    // With a pivot of −1, a reader's place receives the value of its entries.
    this.pivots = new Float64Array(size).fill(-1);
    this.diagonal = new Float64Array(this.height);
    this.stages = planStages(plan.lines, this.tangents);
  }

  /** Fills the upper triangle of the inputs' curvature and the readers' tangents, row by row. False if it cannot. */
  load(
    { jacobian, hessian, primalDiagonal, hasSameJacobian }: KktMatrix,
    triangle: Float64Array,
    readers: Float64Array,
  ): boolean {
    const { plan, pivots, width, height, tangents } = this;
    pivots.fill(0, width, height);
    const { places, sources } = plan.pivots;
    for (let at = 0; at < places.length; at++) pivots[places[at]] += jacobian[sources[at]];
    if (pivots.includes(0)) return false;
    if (!hasSameJacobian) for (const stage of this.stages) stage.load(jacobian, pivots);
    readers.set(tangents.readers);

    this.hessian = hessian;
    for (let place = width; place < height; place++)
      this.diagonal[place] = primalDiagonal[plan.variables[place - width]];
    if (width === 0) return true;
    tangents.project(plan.hessian, hessian, this.diagonal, triangle);
    return Number.isFinite(sum(triangle) + sum(readers));
  }

  /** Moves the block's part of a right-hand side onto the inputs and readers. */
  condense(vector: Float64Array): void {
    const { step, pivots, width, height, rowOffset, inputVector } = this;
    const { inputs, rows, readers } = this.plan;
    step.fill(0);
    for (let at = 0; at < rows.length; at++)
      step[width + at] = vector[rowOffset + rows[at]] / pivots[width + at];
    for (const stage of this.stages) stage.forward(step);
    for (let at = 0; at < readers.length; at++) vector[rowOffset + readers[at]] -= step[height + at];
    if (width === 0) return;
    this.tangents.multiplyTransposed(this.unbalancedForce(vector), inputVector);
    for (let at = 0; at < width; at++) vector[inputs[at]] += inputVector[at];
  }

  /** Completes a solution whose kept part is in place. It follows `condense`. */
  recover(vector: Float64Array): void {
    const { step, pivots, width, height, rowOffset, inputVector } = this;
    const { inputs, variables, rows, readers } = this.plan;
    for (let at = 0; at < width; at++) inputVector[at] = vector[inputs[at]];
    if (width > 0) this.tangents.addProduct(inputVector, step);
    const force = this.unbalancedForce(vector);
    for (let at = 0; at < readers.length; at++) force[height + at] = -vector[rowOffset + readers[at]];
    for (let at = this.stages.length - 1; at >= 0; at--) this.stages[at].backward(force);
    for (let at = 0; at < variables.length; at++) {
      vector[variables[at]] = step[width + at];
      vector[rowOffset + rows[at]] = force[width + at] / pivots[width + at];
    }
  }

  /** The variables' right-hand side less H·step. */
  private unbalancedForce(vector: Float64Array): Float64Array {
    const { force, step, width, diagonal, hessian } = this;
    const { variables } = this.plan;
    const { sources, places, otherPlaces } = this.plan.hessian;
    force.fill(0);
    for (let place = width; place < diagonal.length; place++) {
      force[place] = vector[variables[place - width]] - diagonal[place] * step[place];
    }
    for (let at = 0; at < sources.length; at++) {
      const value = hessian[sources[at]];
      force[places[at]] -= value * step[otherPlaces[at]];
      if (places[at] !== otherPlaces[at]) force[otherPlaces[at]] -= value * step[places[at]];
    }
    return force;
  }
}

function sum(values: Float64Array): number {
  let total = 0;
  for (let at = 0; at < values.length; at++) total += values[at];
  return total;
}
