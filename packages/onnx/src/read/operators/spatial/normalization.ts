import { refuse } from "../../refusal.ts";
import {
  broadcastShapes,
  formatShape,
  resolveAxis,
  type Shape,
  sizeOf,
  stridedIndices,
} from "../../shape.ts";
import { constantTensor, type Tensor, type TensorAlgebra } from "../../tensor-algebra.ts";
import type { Operation } from "../definition.ts";

/** The default is a float32, like every attribute that a file states. */
const defaultEpsilon = Math.fround(1e-5);

/** A vector with one number for each channel, shaped to broadcast over `target`. */
export function alongChannels({ shape, data }: Tensor, target: Shape, role: string): Tensor {
  const channels = target[1] ?? 1;
  if (sizeOf(shape) !== channels)
    refuse(`${role} has the shape ${formatShape(shape)}, for ${channels} channels`);
  return { shape: [channels, ...target.slice(2).map(() => 1)], data };
}

/** With the stored statistics, it is one scaling and one shift. */
export function lowerBatchNormalization({
  algebra,
  inputs,
  attributes,
  opset,
  outputCount,
}: Operation): Tensor {
  if (attributes.flag("training_mode") || outputCount > 1)
    refuse("it is in training mode; export the model for inference");
  const [input, ...parameters] = inputs;
  const perElement = opset < 9 && !attributes.flag("spatial", true);
  const [scale, bias, mean, variance] = ["the scale", "the bias", "the mean", "the variance"].map(
    (role, index) => (perElement ? fitting : alongChannels)(parameters[index], input.shape, role),
  );
  const factor = algebra.multiply(
    scale,
    inverseDeviation(algebra, variance, attributes.number("epsilon", defaultEpsilon)),
  );
  const shift = algebra.subtract(bias, algebra.multiply(mean, factor));
  return algebra.add(algebra.multiply(input, factor), shift);
}

/** The result, the mean and the inverse standard deviation. */
export function lowerLayerNormalization({
  algebra,
  inputs: [input, scale, bias],
  attributes,
}: Operation): Tensor[] {
  const { shape } = input;
  const first = resolveAxis(attributes.integer("axis", -1), shape.length);
  const axes = [...shape.keys()].slice(first);
  const meanOf = (tensor: Tensor): Tensor => algebra.sumAxes(tensor, axes, 1 / sizeOf(shape.slice(first)));
  const mean = meanOf(input);
  const centered = algebra.subtract(input, mean);
  const variance = meanOf(algebra.power(centered, 2));
  const factor = inverseDeviation(algebra, variance, attributes.number("epsilon", defaultEpsilon));
  const scaled = algebra.multiply(algebra.multiply(centered, factor), fitting(scale, shape, "the scale"));
  return [bias ? algebra.add(scaled, fitting(bias, shape, "the bias")) : scaled, mean, factor];
}

export function lowerLogSoftmax({ algebra, inputs: [input], attributes, opset }: Operation): Tensor {
  const { shape } = input;
  if (algebra.reserve(shape) === 0) return input;
  // Before opset 13, the axis and all after it count as one.
  const flattens = opset < 13;
  const axis = resolveAxis(attributes.integer("axis", flattens ? 1 : -1), shape.length);
  const width = flattens ? sizeOf(shape.slice(axis)) : shape[axis];
  const inner = sizeOf(shape.slice(axis)) / width;
  const groups = stridedIndices([sizeOf(shape.slice(0, axis)), inner, width], [width * inner, 1, inner], 0);
  return algebra.logSoftmax(input, groups, width);
}

function inverseDeviation(algebra: TensorAlgebra, variance: Tensor, epsilon: number): Tensor {
  return algebra.power(algebra.add(variance, constantTensor([], [epsilon])), -0.5);
}

function fitting(tensor: Tensor, target: Shape, role: string): Tensor {
  if (broadcastShapes(tensor.shape, target)?.join() === target.join()) return tensor;
  return refuse(
    `${role} has the shape ${formatShape(tensor.shape)}, for an input of shape ${formatShape(target)}`,
  );
}
