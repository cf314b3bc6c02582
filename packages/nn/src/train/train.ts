import { NetworkEvaluator } from "../evaluate/network-evaluator.ts";
import type { Layer } from "../graph/build-network.ts";
import { multilayerPerceptron } from "../graph/multilayer-perceptron.ts";
import type { Network } from "../graph/network.ts";
import { ColumnScaling } from "./column-scaling.ts";
import { fit } from "./fit.ts";
import { guidedLayers } from "./guided-layers.ts";
import { seededRandom, shuffle } from "./seeded-random.ts";
import { TrainablePerceptron } from "./trainable-perceptron.ts";
import {
  resolveSettings,
  type TrainingData,
  type TrainingOptions,
  type TrainingSettings,
} from "./training-options.ts";
import { trainingRangeMetadata } from "./training-range.ts";

const GUIDE_WIDTH = 50;

/** Errors are those of the returned network, in the targets' own units. */
export interface TrainingResult {
  /** Takes raw inputs and gives raw outputs. Its weights and biases are float32 numbers. */
  readonly network: Network;
  readonly trainingRmse: number;
  /** Undefined when no row was held out. The held-out rows also choose the epoch that is kept. */
  readonly heldOutRmse: number | undefined;
  readonly epochs: number;
}

/** Fits a tanh perceptron to the standardized mean squared error. The same seed gives the same network. */
export function train(data: TrainingData, options: TrainingOptions): TrainingResult {
  const settings = resolveSettings(data, options);
  const { threads } = settings;
  const random = seededRandom(settings.seed);
  const rows = Int32Array.from(data.inputs, (_, row) => row);
  shuffle(rows, random);
  const heldOutCount = Math.min(Math.round(settings.heldOutFraction * rows.length), rows.length - 1);
  const heldOut = rows.subarray(0, heldOutCount);
  const training = rows.subarray(heldOutCount);

  // Over all rows: an input that sits at a limit in the training rows would have its rounding noise magnified.
  const inputScaling = new ColumnScaling(data.inputs, rows, { shared: settings.sharedInputScale });
  const targetScaling = new ColumnScaling(data.targets, training);
  const standardized = {
    inputs: inputScaling.standardize(data.inputs),
    targets: targetScaling.standardize(data.targets),
    inputCount: data.inputs[0].length,
    deviations: targetScaling.deviation,
  };
  const widths = [standardized.inputCount, ...settings.hidden, data.targets[0].length];
  const split = { training, heldOut, random };
  const fitByAdam = (shape: readonly number[], how: TrainingSettings, start?: readonly Layer[]) => {
    const perceptron = new TrainablePerceptron(
      shape,
      Math.min(how.batchSize, training.length),
      random,
      threads,
    );
    if (start) perceptron.load(start);
    const onProgress = shape === widths ? options.onProgress : undefined;
    const epochs = fit(perceptron, standardized, { ...how, ...split, onProgress });
    return { layers: perceptron.savedLayers(), epochs };
  };
  const startFromGuide = () => {
    const small = resolveSettings(data, { hidden: [GUIDE_WIDTH], inputPenalty: settings.inputPenalty });
    const [guide] = fitByAdam([widths[0], GUIDE_WIDTH, data.targets[0].length], small).layers;
    return guidedLayers(standardized, {
      widths,
      guide,
      spread: settings.guideSpread,
      training,
      random,
      threads,
    });
  };
  const start = settings.method === "adam" ? undefined : startFromGuide();
  const finished = settings.method === "guided-ridge" ? start : undefined;
  const { layers, epochs } = finished
    ? { ...finished, epochs: 0 }
    : fitByAdam(widths, settings, start?.layers);

  layers[layers.length - 1] = targetScaling.foldIntoOutputs(layers[layers.length - 1]);
  layers[0] = inputScaling.foldIntoInputs(layers[0]);
  const network = multilayerPerceptron(
    layers.map((layer) => ({ ...layer, bias: Float32Array.from(layer.bias) })),
    { metadata: trainingRangeMetadata(new ColumnScaling(data.inputs, training)) },
  );
  const evaluator = new NetworkEvaluator(network);
  // A second pass through a network of this kind would take longer than making it.
  const predict = (row: number) =>
    finished ? targetScaling.restore(finished.predict(row)) : evaluator.forward(data.inputs[row]);
  return {
    network,
    trainingRmse: rootMeanSquareError(predict, data, training),
    heldOutRmse: heldOutCount > 0 ? rootMeanSquareError(predict, data, heldOut) : undefined,
    epochs,
  };
}

function rootMeanSquareError(
  predict: (row: number) => Float64Array,
  { targets }: TrainingData,
  rows: Int32Array,
): number {
  let squares = 0;
  for (const row of rows) {
    squares = predict(row).reduce((sum, value, column) => sum + (value - targets[row][column]) ** 2, squares);
  }
  return Math.sqrt(squares / (rows.length * targets[0].length));
}
