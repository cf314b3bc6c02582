import type { Completion, Operator } from "../expression/call.ts";
import { times } from "../functions/special-functions.ts";
import type { CallSite } from "../graph/lay-out.ts";
import { after } from "../support/sequence.ts";

/** One call of an operator, with the arrays that it is handed. */
export class OperatorBlock {
  readonly operator: Operator;
  readonly firstInput: number;
  readonly firstOutput: number;
  /** The quantity after its last output. */
  readonly end: number;
  readonly level: number;
  readonly jacobian: Float64Array;
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  private hessian: Float64Array | undefined;
  private hasJacobian = false;

  constructor({ operator, firstInput, firstOutput, level }: CallSite) {
    this.operator = operator;
    this.firstInput = firstInput;
    this.firstOutput = firstOutput;
    this.end = firstOutput + operator.outputCount;
    this.level = level;
    this.input = new Float64Array(operator.inputCount);
    this.output = new Float64Array(operator.outputCount);
    this.jacobian = new Float64Array(operator.outputCount * operator.inputCount);
  }

  updateValues(values: Float64Array): Completion {
    this.input.set(values.subarray(this.firstInput, this.firstOutput));
    return after(this.operator.value(this.input, this.output.fill(0)), () =>
      values.set(this.output, this.firstOutput),
    );
  }

  updateJacobian(): Completion {
    if (this.operator.linear && this.hasJacobian) return;
    return after(this.operator.jacobian(this.input, this.jacobian.fill(0)), () => {
      this.hasJacobian = true;
    });
  }

  /** The inputs' adjoints: Jᵀ times those of the outputs. */
  pullBack(adjoints: Float64Array): void {
    const { jacobian, firstInput, firstOutput } = this;
    for (let output = firstOutput, at = 0; output < this.end; output++) {
      const adjoint = adjoints[output];
      for (let input = firstInput; input < firstOutput; input++)
        adjoints[input] += times(adjoint, jacobian[at++]);
    }
  }

  /** Writes the Hessian of adjoints·outputs, inputs × inputs, into `target` at `offset`. */
  writeHessian(adjoints: Float64Array, target: Float64Array, offset: number): Completion {
    const weights = adjoints.slice(this.firstOutput, this.end);
    if (weights.every((weight) => weight === 0)) return;
    this.hessian ??= new Float64Array(this.input.length ** 2);
    const hessian = this.hessian.fill(0);
    return after(this.operator.hessian?.(this.input, weights, hessian), () => target.set(hessian, offset));
  }
}
