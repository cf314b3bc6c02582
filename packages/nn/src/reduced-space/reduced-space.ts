import type { Operator, SparsePattern } from "@nadir/model";
import { checkInputs, checkThreads } from "../embed/check-inputs.ts";
import { NetworkPoint, overwrite } from "../evaluate/network-point.ts";
import { networkExpressions } from "../full-space/node-expressions.ts";
import type { Network } from "../graph/network.ts";
import type { ReluSmoothing } from "../relu/relu-smoothing.ts";
import { findStructure, type Structure } from "../sparse-derivatives/structure.ts";
import { type DerivativePlan, planDerivatives, type Tangents } from "./derivative-plan.ts";

/** The operator's name, the inputs that it holds fixed, and its threads. */
export interface ReducedSpaceOptions {
  readonly name?: string | undefined;
  /** An entry for each network input: a number holds it there, and the operator's inputs are the rest. */
  readonly fixedInputs?: readonly (number | undefined)[] | undefined;
  /** The most threads that share the dense derivatives. No result depends on it. Default: the cores that the process may use. */
  readonly threads?: number | undefined;
  /** @internal Set by `embed`. Without it the operator is the true network. */
  readonly smoothing?: ReluSmoothing | undefined;
}

/** A network as an operator whose methods all finish at once. */
export interface ReducedSpace extends Operator {
  readonly name: string;
  readonly cost: number;
  value(input: Float64Array, output: Float64Array): void;
  jacobian(input: Float64Array, jacobian: Float64Array): void;
  gradient(input: Float64Array, weights: Float64Array, gradient: Float64Array): void;
  /** Fills both triangles. */
  hessian(input: Float64Array, weights: Float64Array, hessian: Float64Array): void;
}

/** A float64 multiply-add in WebAssembly takes as long as this many native float32 ones. */
const KERNEL_COST = 4;
/** An adjoint sweep, which reads each weight for one product, takes as long as this many tangents. */
const ADJOINT_COST = 3;

/** Exact float64 derivatives on the SIMD kernels, with no runtime to load. They are dense matrices. */
export function createReducedSpace(network: Network, options: ReducedSpaceOptions = {}): ReducedSpace {
  const { name = "network", fixedInputs = Array.from<undefined>({ length: network.inputCount }) } = options;
  checkInputs(network, fixedInputs, name);
  checkThreads(options.threads);
  const structure = findStructure(network, fixedInputs);
  return withoutPatterns(kernelOperator(network, { ...options, name, fixedInputs, structure }));
}

interface KernelOptions extends ReducedSpaceOptions {
  readonly name: string;
  readonly fixedInputs: readonly (number | undefined)[];
  readonly structure: Structure | undefined;
}

/** A network on the SIMD kernels. It has patterns if its structure leaves zeros in its derivatives. */
export function kernelOperator(network: Network, options: KernelOptions): ReducedSpace {
  const { name, fixedInputs, structure, threads } = options;
  const { outputCount } = network;
  const point = new NetworkPoint(network, fixedInputs, options.smoothing);
  const inputCount = point.varying.length;
  const plan = planDerivatives(network, point, structure, name, threads);
  const sweptInput = new Float64Array(inputCount).fill(Number.NaN);
  let tangents: Tangents | undefined;
  options.smoothing?.onChange(() => sweptInput.fill(Number.NaN));

  // The tangents outlast the trial points of a line search.
  const sweep = (input: Float64Array): Tangents => {
    tangents ??= plan.createTangents();
    if (overwrite(sweptInput, input)) tangents.sweep();
    return tangents;
  };

  const operator: ReducedSpace = {
    name,
    inputCount,
    outputCount,
    cost: KERNEL_COST * plan.tangentWork,
    jacobianPattern: plan.patterns?.jacobian,
    get hessianPattern() {
      return plan.patterns?.hessian();
    },
    expand(varying) {
      let next = 0;
      const inputs = fixedInputs.map((fixed) => fixed ?? varying[next++]);
      return networkExpressions(network, inputs);
    },
    value(input, output) {
      output.set(point.moveTo(input));
    },
    jacobian(input, jacobian) {
      if (inputCount === 0) return;
      point.moveTo(input);
      // Once a Hessian has been asked for, the tangents are needed anyway.
      if (
        (tangents && plan.keepsTangents) ||
        plan.sweepPasses < (ADJOINT_COST * outputCount) / plan.pointCount
      ) {
        sweep(input).readJacobian(jacobian);
        return;
      }
      pullJacobian(point, outputCount, plan, jacobian);
    },
    gradient(input, weights, gradient) {
      point.moveTo(input);
      point.gradient(weights, gradient);
    },
    hessian(input, weights, hessian) {
      if (inputCount === 0) return;
      point.moveTo(input);
      point.weigh(weights);
      if (!tangents && isFlat(network, point)) hessian.fill(0, 0, inputCount ** 2);
      else sweep(input).readHessian(hessian);
    },
  };
  // Only a dense operator can be replaced by a local model.
  return plan.isFull ? withoutPatterns(operator) : operator;
}

/** The Jacobian from an adjoint sweep for each output of a point, which serves all the points of a batch. */
function pullJacobian(
  point: NetworkPoint,
  outputCount: number,
  { patterns, pointCount }: DerivativePlan,
  jacobian: Float64Array,
): void {
  const height = outputCount / pointCount;
  const selector = new Float64Array(outputCount);
  const gradient = new Float64Array(point.varying.length);
  for (let first = 0; first < height; first++) {
    selector.fill(0);
    for (let output = first; output < outputCount; output += height) selector[output] = 1;
    point.gradient(selector, gradient);
    if (!patterns) {
      jacobian.set(gradient, first * gradient.length);
      continue;
    }
    const { rows, columns } = patterns.jacobian;
    for (let entry = 0; entry < rows.length; entry++) {
      if (selector[rows[entry]] === 1) jacobian[entry] = gradient[columns[entry]];
    }
  }
}

/** Whether no node curves at the point, as in a ReLU network. Its Hessian then needs no tangents. */
function isFlat({ nodes }: Network, { evaluator }: NetworkPoint): boolean {
  return nodes.every(({ kind }, index) => {
    if (kind !== "elementwise") return kind !== "product";
    return evaluator.curvatures(index).every((curvature) => curvature === 0);
  });
}

/** Spreads an operator's entries over dense matrices. */
function withoutPatterns(operator: ReducedSpace): ReducedSpace {
  const { name, inputCount, outputCount, cost, expand, value, gradient, jacobianPattern } = operator;
  if (!jacobianPattern) return operator;
  return {
    ...{ name, inputCount, outputCount, cost, value, gradient },
    ...(expand && { expand }),
    jacobian(input, jacobian) {
      const { rows, columns } = jacobianPattern;
      const entries = new Float64Array(rows.length);
      operator.jacobian(input, entries);
      jacobian.fill(0, 0, outputCount * inputCount);
      for (let at = 0; at < entries.length; at++) jacobian[rows[at] * inputCount + columns[at]] = entries[at];
    },
    hessian(input, weights, hessian) {
      const { rows, columns } = operator.hessianPattern as SparsePattern;
      const entries = new Float64Array(rows.length);
      operator.hessian(input, weights, entries);
      hessian.fill(0, 0, inputCount ** 2);
      for (let at = 0; at < entries.length; at++) {
        hessian[rows[at] * inputCount + columns[at]] = entries[at];
        hessian[columns[at] * inputCount + rows[at]] = entries[at];
      }
    },
  };
}
