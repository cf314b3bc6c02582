import type { Layer } from "../graph/build-network.ts";
import { LayerBatch } from "./layer-batch.ts";
import { MAX_RIDGE_ROWS, ridge } from "./ridge.ts";
import type { StandardizedData } from "./run-epoch.ts";
import { type Random, uniformWeights } from "./seeded-random.ts";

/** The first biases' deviation, which spreads the neurons over tanh's bend. */
const FIRST_BIAS = 0.6;
/** Each layer bends its signal in proportion to the variance of its sums, so the layers share this much. */
const TOTAL_VARIANCE = 0.8;

export interface GuidedOptions {
  /** From the input count to the output count, with at least one hidden layer between. */
  readonly widths: readonly number[];
  /** The first layer of a small network that was trained on the same rows. */
  readonly guide: Layer;
  /** The deviation of the first layer's sums over the rows. */
  readonly spread: number;
  readonly training: Int32Array;
  readonly random: Random;
  readonly threads: number | undefined;
}

/**
 * A perceptron that fits without a gradient step. Its first layer mixes the guide's neurons, so it looks only along
 * directions that matter. Later ones are dense and random, scaled so that the signal neither fades nor saturates.
 * The last is a ridge regression. `predict` gives the standardized outputs for a row of the data.
 */
export function guidedLayers(
  data: StandardizedData,
  { widths, guide, spread, training, random, threads }: GuidedOptions,
): { layers: Layer[]; predict(row: number): Float64Array } {
  const batch = new LayerBatch(data.inputs, widths, threads);
  const layers: Layer[] = [];
  const add = (layer: Layer): void => {
    layers.push(layer);
    batch.apply(layer);
  };
  add(mixNeurons(guide, widths[1], data, { spread, training, random }));
  const variance = TOTAL_VARIANCE / (widths.length - 2);
  for (let index = 2; index < widths.length - 1; index++) {
    const [inputCount, outputCount] = [widths[index - 1], widths[index]];
    const deviation = Math.sqrt(variance / (inputCount * batch.meanSquare(training)));
    const weights = uniformWeights(inputCount * outputCount, deviation, random);
    add({ weights, bias: uniformWeights(outputCount, variance / 10, random), activation: "tanh" });
  }
  const outputCount = data.deviations.length;
  const rows = [...training.subarray(0, MAX_RIDGE_ROWS)];
  const targets = rows.map((row) => data.targets.subarray(row * outputCount, (row + 1) * outputCount));
  const features = rows.map((row) => batch.row(row));
  add(ridge(features, targets));
  return { layers, predict: (row) => batch.row(row) };
}

function mixNeurons(
  guide: Layer,
  width: number,
  { inputs, inputCount }: StandardizedData,
  { spread, training, random }: Pick<GuidedOptions, "spread" | "training" | "random">,
): Layer {
  const guideWidth = guide.bias.length;
  const sums = new LayerBatch(inputs, [inputCount, guideWidth], 1);
  sums.apply({ weights: guide.weights, bias: new Float32Array(guideWidth) });
  const length = Math.sqrt(guideWidth * sums.meanSquare(training)) || 1;
  const weights = new Float32Array(width * inputCount);
  for (let neuron = 0; neuron < width; neuron++) {
    uniformWeights(guideWidth, spread / length, random).forEach((share, source) => {
      for (let at = 0; at < inputCount; at++) {
        weights[neuron * inputCount + at] += share * guide.weights[source * inputCount + at];
      }
    });
  }
  return { weights, bias: uniformWeights(width, FIRST_BIAS, random), activation: "tanh" };
}
