import type { Workspace } from "@nadir/kernels";
import type { KktMatrix } from "../kkt-system.ts";
import type { BlockPlan } from "./plan-blocks.ts";
import { allocate, planStages, type Stage, stageStorage } from "./stages.ts";

/**
 * A block's rows B·x + A·v = r give v = A⁻¹r + T·x, with tangents T = −A⁻¹B. Substituting that leaves the kept
 * system with the curvature [I; T]ᵀ·H·[I; T] among the inputs x, and with C·T for each reader's entries C.
 * Right-hand sides are in the whole system's numbering, where the rows start at `rowOffset`.
 */
export class EliminatedBlock {
  readonly plan: BlockPlan;
  private readonly rowOffset: number;
  private readonly kernels: Workspace["kernels"];
  private readonly stages: readonly Stage[];
  private readonly width: number;
  /** The count of inputs and variables, which is the first reader's place. */
  private readonly height: number;
  private readonly tangents: Float64Array;
  private readonly scratch: Float64Array;
  private readonly curvature: Float64Array;
  private readonly step: Float64Array;
  private readonly force: Float64Array;
  private readonly inputVector: Float64Array;
  private readonly pivots: Float64Array;
  private readonly diagonal: Float64Array;
  private hessian: Float64Array = new Float64Array(0);

  /** At least as many numbers as the constructor takes from the workspace. */
  static storage(plan: BlockPlan): number {
    const { inputs, lines } = plan;
    const size = inputs.length + lines.length;
    return (2 * size + scratchRows(plan) + 1) * inputs.length + 2 * size + stageStorage(lines) + 8;
  }

  constructor(plan: BlockPlan, rowOffset: number, workspace: Workspace) {
    const width = plan.inputs.length;
    const size = width + plan.lines.length;
    this.plan = plan;
    this.rowOffset = rowOffset;
    this.kernels = workspace.kernels;
    this.width = width;
    this.height = width + plan.variables.length;
    this.tangents = allocate(workspace, size * width);
    this.scratch = allocate(workspace, scratchRows(plan) * width);
    this.curvature = allocate(workspace, width * width);
    this.step = allocate(workspace, size);
    this.force = allocate(workspace, size);
    this.inputVector = allocate(workspace, width);
    // With a pivot of −1, a reader's place receives the value of its entries.
    this.pivots = new Float64Array(size).fill(-1);
    this.diagonal = new Float64Array(this.height);
    for (let input = 0; input < width; input++) this.tangents[input * width + input] = 1;
    this.stages = planStages(plan.lines, { workspace, values: this.tangents, scratch: this.scratch, width });
  }

  /** Fills the upper triangle of the inputs' curvature and the readers' tangents, row by row. False if it cannot. */
  load(
    { jacobian, hessian, primalDiagonal, hasSameJacobian }: KktMatrix,
    triangle: Float64Array,
    readers: Float64Array,
  ): boolean {
    const { plan, pivots, width, height, tangents, scratch, curvature } = this;
    pivots.fill(0, width, height);
    plan.pivots.places.forEach((place, at) => {
      pivots[place] += jacobian[plan.pivots.sources[at]];
    });
    if (pivots.includes(0)) return false;
    if (!hasSameJacobian) for (const stage of this.stages) stage.load(jacobian, pivots);
    readers.set(tangents.subarray(height * width));

    this.hessian = hessian;
    for (let place = width; place < height; place++)
      this.diagonal[place] = primalDiagonal[plan.variables[place - width]];
    if (width === 0) return true;
    // Read as column-major, the tangents are transposed, and the lower triangle comes column by column.
    this.subtractCurvature(tangents, scratch.fill(0), width);
    const [left, right, product] = [tangents.byteOffset, scratch.byteOffset, curvature.fill(0).byteOffset];
    this.kernels.updateLower(width, width, height, left, width, right, width, product, width);
    for (let column = 0, next = 0; column < width; next += width - column++) {
      triangle.set(curvature.subarray(column * width + column, (column + 1) * width), next);
    }
    return Number.isFinite(triangle.reduce(add, 0) + readers.reduce(add, 0));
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
    const force = this.unbalancedForce(vector).byteOffset;
    this.kernels.gemvTransposed(
      height,
      width,
      1,
      this.tangents.byteOffset,
      width,
      force,
      0,
      inputVector.byteOffset,
    );
    for (let at = 0; at < width; at++) vector[inputs[at]] += inputVector[at];
  }

  /** Completes a solution whose kept part is in place. It follows `condense`. */
  recover(vector: Float64Array): void {
    const { step, pivots, width, height, rowOffset, inputVector } = this;
    const { inputs, variables, rows, readers } = this.plan;
    for (let at = 0; at < width; at++) inputVector[at] = vector[inputs[at]];
    if (width > 0) {
      this.kernels.gemv(
        height,
        width,
        1,
        this.tangents.byteOffset,
        width,
        inputVector.byteOffset,
        1,
        step.byteOffset,
      );
    }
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
    const { force, width, plan } = this;
    force.fill(0);
    for (let at = 0; at < plan.variables.length; at++) force[width + at] = vector[plan.variables[at]];
    this.subtractCurvature(this.step, force, 1);
    return force;
  }

  /** target −= H·source, for row-major matrices of `width` columns. */
  private subtractCurvature(source: Float64Array, target: Float64Array, width: number): void {
    const { diagonal, hessian } = this;
    const { sources, places, otherPlaces } = this.plan.hessian;
    const { axpy } = this.kernels;
    const [from, to, stride] = [source.byteOffset, target.byteOffset, 8 * width];
    for (let place = this.width; place < diagonal.length; place++) {
      if (diagonal[place] !== 0) axpy(width, -diagonal[place], from + place * stride, to + place * stride);
    }
    for (let at = 0; at < sources.length; at++) {
      const value = -hessian[sources[at]];
      const one = places[at] * stride;
      const other = otherPlaces[at] * stride;
      axpy(width, value, from + other, to + one);
      if (one !== other) axpy(width, value, from + one, to + other);
    }
  }
}

const add = (left: number, right: number): number => left + right;

function scratchRows({ inputs, variables, lines }: BlockPlan): number {
  return lines.reduce((most, { places }) => Math.max(most, places.length), inputs.length + variables.length);
}
