import type { TrainablePerceptron } from "./trainable-perceptron.ts";

/** Standardized, row-major tables. */
export interface StandardizedData {
  readonly inputs: Float64Array;
  readonly targets: Float64Array;
  readonly inputCount: number;
  /** Of each target, to give errors in its own units. */
  readonly deviations: readonly number[];
}

export interface EpochError {
  /** The mean squared error in standard units, which training minimizes. */
  readonly loss: number;
  readonly rmse: number;
}

/** Runs `rows` through the perceptron in even batches. `afterBatch` finds the loss's gradient in its outputs. */
export function runEpoch(
  perceptron: TrainablePerceptron,
  { inputs, targets, inputCount, deviations }: StandardizedData,
  rows: Int32Array,
  afterBatch?: (rowCount: number) => void,
): EpochError {
  const outputCount = deviations.length;
  const { outputs } = perceptron;
  const capacity = outputs.length / outputCount;
  const batchSize = Math.ceil(rows.length / Math.ceil(rows.length / capacity));
  let squares = 0;
  let rawSquares = 0;
  for (let start = 0; start < rows.length; start += batchSize) {
    const batch = rows.subarray(start, start + batchSize);
    batch.forEach((row, slot) => {
      perceptron.inputs.set(inputs.subarray(row * inputCount, (row + 1) * inputCount), slot * inputCount);
    });
    perceptron.forward(batch.length);
    for (let slot = 0; slot < batch.length; slot++) {
      for (let column = 0; column < outputCount; column++) {
        const error = outputs[slot * outputCount + column] - targets[batch[slot] * outputCount + column];
        outputs[slot * outputCount + column] = (2 * error) / (batchSize * outputCount);
        squares += error ** 2;
        rawSquares += (error * deviations[column]) ** 2;
      }
    }
    afterBatch?.(batch.length);
  }
  const count = rows.length * outputCount;
  return { loss: squares / count, rmse: Math.sqrt(rawSquares / count) };
}
