import { NetworkEvaluator } from "../evaluate/network-evaluator.ts";
import { multilayerPerceptron } from "../graph/multilayer-perceptron.ts";
import type { Network } from "../graph/network.ts";
import { ColumnScaling } from "./column-scaling.ts";
import { fit } from "./fit.ts";
import { seededRandom, shuffle } from "./seeded-random.ts";
import { TrainablePerceptron } from "./trainable-perceptron.ts";
import { resolveSettings, type TrainingData, type TrainingOptions } from "./training-options.ts";
import { trainingRangeMetadata } from "./training-range.ts";

/** Errors are those of the returned network, in the targets' own units. */
export interface TrainingResult {
  /** Takes raw inputs and gives raw outputs. Its weights and biases are float32 numbers. */
  readonly network: Network;
  readonly trainingRmse: number;
  /** Undefined when no row was held out. The held-out rows also choose the epoch that is kept. */
  readonly heldOutRmse: number | undefined;
  readonly epochs: number;
}

/** Fits a tanh perceptron by AdamW on the standardized mean squared error. The same seed gives the same network. */
export function train(data: TrainingData, options: TrainingOptions): TrainingResult {
  const settings = resolveSettings(data, options);
  const random = seededRandom(settings.seed);
  const rows = Int32Array.from(data.inputs, (_, row) => row);
  shuffle(rows, random);
  const heldOutCount = Math.min(Math.round(settings.heldOutFraction * rows.length), rows.length - 1);
  const heldOut = rows.subarray(0, heldOutCount);
  const training = rows.subarray(heldOutCount);

  const inputScaling = new ColumnScaling(data.inputs, training);
  const targetScaling = new ColumnScaling(data.targets, training);
  const standardized = {
    inputs: inputScaling.standardize(data.inputs),
    targets: targetScaling.standardize(data.targets),
    inputCount: data.inputs[0].length,
    deviations: targetScaling.deviation,
  };
  const widths = [standardized.inputCount, ...settings.hidden, data.targets[0].length];
  const perceptron = new TrainablePerceptron(widths, Math.min(settings.batchSize, training.length), random);
  const { onProgress } = options;
  const epochs = fit(perceptron, standardized, { ...settings, training, heldOut, random, onProgress });

  const layers = perceptron.savedLayers();
  layers[layers.length - 1] = targetScaling.foldIntoOutputs(layers[layers.length - 1]);
  layers[0] = inputScaling.foldIntoInputs(layers[0]);
  const network = multilayerPerceptron(
    layers.map((layer) => ({ ...layer, bias: Float32Array.from(layer.bias) })),
    { metadata: trainingRangeMetadata(inputScaling) },
  );
  return {
    network,
    trainingRmse: rootMeanSquareError(network, data, training),
    heldOutRmse: heldOutCount > 0 ? rootMeanSquareError(network, data, heldOut) : undefined,
    epochs,
  };
}

function rootMeanSquareError(network: Network, { inputs, targets }: TrainingData, rows: Int32Array): number {
  const evaluator = new NetworkEvaluator(network);
  let squares = 0;
  for (const row of rows) {
    squares = evaluator
      .forward(inputs[row])
      .reduce((sum, value, column) => sum + (value - targets[row][column]) ** 2, squares);
  }
  return Math.sqrt(squares / (rows.length * network.outputCount));
}
