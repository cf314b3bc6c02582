import type { Network } from "./network.ts";
import { NetworkBuilder } from "./network-builder.ts";
import { WeightMatrix } from "./weight-matrix.ts";

/** The function that follows a layer's sums. */
export type Activation = "tanh" | "sigmoid" | "softplus" | "relu";

/** One dense layer: activation(weights·x + bias). */
export interface Layer {
  /** Outputs × inputs, row-major. */
  readonly weights: Float32Array | Float64Array;
  /** One number for each output. */
  readonly bias: ArrayLike<number>;
  /** Without one the layer is affine. */
  readonly activation?: Activation | undefined;
}

/** A chain of dense layers. The weights are copied, in the precision that they come in. */
export function multilayerPerceptron(
  layers: readonly Layer[],
  { metadata }: { readonly metadata?: Network["metadata"] | undefined } = {},
): Network {
  if (layers.length === 0) throw new RangeError("a network needs at least one layer");
  let width = Math.max(1, Math.floor(layers[0].weights.length / Math.max(1, layers[0].bias.length)));
  const builder = new NetworkBuilder(width);
  let node = builder.input;
  layers.forEach(({ weights, bias, activation }, index) => {
    if (bias.length === 0 || weights.length !== bias.length * width) {
      throw new RangeError(
        `layer ${index} has ${weights.length} weights, which does not fit ${width} inputs and ${bias.length} biases`,
      );
    }
    const matrix = new WeightMatrix(
      bias.length,
      width,
      weights instanceof Float32Array ? "float32" : "float64",
    );
    matrix.values.set(weights);
    node = builder.dense(node, matrix, { bias: Float64Array.from(bias) });
    if (activation) node = builder.elementwise(activation, node);
    width = bias.length;
  });
  return builder.build(node, metadata);
}
