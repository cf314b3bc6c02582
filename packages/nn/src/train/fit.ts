import { runEpoch, type StandardizedData } from "./run-epoch.ts";
import { type Random, shuffle } from "./seeded-random.ts";
import type { TrainablePerceptron } from "./trainable-perceptron.ts";
import type { TrainingOptions, TrainingSettings } from "./training-options.ts";

/** Adam's first steps move every weight by the full rate, which wrecks a wide network unless it starts small. */
const WARM_UP_STEPS = 20;
/** An epoch makes progress when it beats the last such epoch's loss by this share. */
const PROGRESS = 1e-3;

export interface FitOptions extends TrainingSettings, Pick<TrainingOptions, "onProgress"> {
  readonly training: Int32Array;
  readonly heldOut: Int32Array;
  readonly random: Random;
}

/** Trains until the watched loss stalls, and leaves the best epoch saved in the perceptron. Returns the epochs run. */
export function fit(perceptron: TrainablePerceptron, data: StandardizedData, options: FitOptions): number {
  const { training, heldOut, random, maxEpochs, patience, onProgress } = options;
  let rate = options.learningRate;
  let steps = 0;
  const step = (rows: number) =>
    perceptron.descend(rows, rate * Math.min(1, ++steps / WARM_UP_STEPS), options);

  const watchedStall = stallCounter();
  const trainingStall = stallCounter();
  let bestLoss = Number.POSITIVE_INFINITY;
  let stalled = 0;
  let epoch = 0;
  while (epoch < maxEpochs && stalled < patience) {
    epoch++;
    shuffle(training, random);
    const trainingRmse = runEpoch(perceptron, data, training, step).rmse;
    if (!Number.isFinite(trainingRmse))
      throw new RangeError(`Training diverged in epoch ${epoch}; lower learningRate`);
    const { loss, rmse } = runEpoch(perceptron, data, heldOut.length > 0 ? heldOut : training);
    if (loss < bestLoss) {
      bestLoss = loss;
      perceptron.save();
    }
    stalled = watchedStall(loss);
    const slowEpochs = trainingStall(trainingRmse ** 2);
    if (slowEpochs > 0 && slowEpochs % Math.ceil(patience / 4) === 0) rate /= 2;
    onProgress?.({ epoch, maxEpochs, trainingRmse, heldOutRmse: heldOut.length > 0 ? rmse : undefined });
  }
  return epoch;
}

/** Takes each epoch's loss, and gives the number of epochs since one made progress. */
function stallCounter(): (loss: number) => number {
  let lossToBeat = Number.POSITIVE_INFINITY;
  let stalled = 0;
  return (loss) => {
    stalled = loss < lossToBeat ? 0 : stalled + 1;
    if (stalled === 0) lossToBeat = loss * (1 - PROGRESS);
    return stalled;
  };
}
