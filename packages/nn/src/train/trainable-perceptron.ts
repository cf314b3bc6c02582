import { threadsFor, Workspace } from "@nadir/kernels";
import type { Layer } from "../graph/build-network.ts";
import { applyTanh } from "./layer-batch.ts";
import type { Random } from "./seeded-random.ts";
import type { TrainingSettings } from "./training-options.ts";

type Penalties = Pick<TrainingSettings, "weightDecay" | "inputPenalty">;

const BETA1 = 0.9;
const BETA2 = 0.999;
const EPSILON = 1e-8;
/** Adam moves all of a neuron's weights at once, so past this many the rate must fall in proportion. */
const FULL_RATE_INPUTS = 100;

/** Byte addresses in the workspace. Parameters, gradient and moments hold the weights and then the biases. */
interface LayerBlocks {
  readonly inputCount: number;
  readonly outputCount: number;
  readonly parameters: number;
  readonly mean: number;
  readonly square: number;
  /** A row for each sample of the batch, as `outputs` has. */
  readonly inputs: number;
  readonly outputs: number;
}

/** A tanh perceptron with an affine last layer and its Adam state, in kernel memory. */
export class TrainablePerceptron {
  /** Row-major; filled by the caller before `forward`. */
  readonly inputs: Float64Array;
  /** Row-major; the caller overwrites them with the loss's gradient before `descend`. */
  readonly outputs: Float64Array;
  readonly #workspace: Workspace;
  readonly #layers: LayerBlocks[] = [];
  /** One layer's gradient at a time: each is spent as soon as it is formed. */
  readonly #gradient: number;
  /** Two blocks that take turns holding the loss's gradient by a hidden layer's outputs. */
  readonly #adjoints: readonly number[];
  readonly #ones: number;
  readonly #saved: Float32Array[];
  #steps = 0;

  /** `widths` runs from the input count to the output count. */
  constructor(widths: readonly number[], batchSize: number, random: Random, threads?: number) {
    const sizes = widths.slice(1).map((width, index) => width * (widths[index] + 1));
    const largest = sizes.reduce((most, size) => Math.max(most, size));
    const widest = widths.reduce((most, width) => Math.max(most, width));
    const count = 3 * total(sizes) + largest + batchSize * (total(widths) + 2 * widest + 1);
    const workspace = new Workspace({
      reserve: 8 * (count + 4 * widths.length + 4),
      threads: threadsFor(batchSize * largest, threads),
    });
    this.#workspace = workspace;
    this.#gradient = workspace.allocateF64(largest);
    this.#adjoints = [0, 1].map(() => workspace.allocateF64(batchSize * widest));
    this.#ones = workspace.allocateF64(batchSize);
    workspace.f64(this.#ones, batchSize).fill(1);

    const values = widths.map((width) => workspace.allocateF64(batchSize * width));
    sizes.forEach((size, index) => {
      const [inputCount, outputCount] = [widths[index], widths[index + 1]];
      const [parameters, mean, square] = [0, 1, 2].map(() => workspace.allocateF64(size));
      const [inputs, outputs] = [values[index], values[index + 1]];
      this.#layers.push({ inputCount, outputCount, parameters, mean, square, inputs, outputs });
      // The last layer starts at zero: the first prediction is the mean, with no random slopes to unlearn.
      if (index === sizes.length - 1) return;
      const weights = workspace.f64(parameters, inputCount * outputCount);
      const reach = Math.sqrt((index === 0 ? 1 : 3) / inputCount);
      for (let at = 0; at < weights.length; at++) weights[at] = reach * (2 * random() - 1);
    });
    this.inputs = workspace.f64(values[0], batchSize * widths[0]);
    this.outputs = workspace.f64(values[sizes.length], batchSize * widths[sizes.length]);
    this.#saved = sizes.map((size) => new Float32Array(size));
    this.save();
  }

  /** Replaces the parameters with those of layers of the same shape. */
  load(layers: readonly Layer[]): void {
    layers.forEach(({ weights, bias }, index) => {
      const parameters = this.#workspace.f64(this.#layers[index].parameters, weights.length + bias.length);
      parameters.set(weights);
      parameters.set(bias, weights.length);
    });
  }

  forward(rows: number): void {
    const workspace = this.#workspace;
    this.#layers.forEach(({ inputCount: n, outputCount: m, parameters, inputs, outputs }, index) => {
      const bias = workspace.f64(parameters + 8 * m * n, m);
      const values = workspace.f64(outputs, rows * m);
      for (let row = 0; row < rows; row++) values.set(bias, row * m);
      workspace.kernels.gemm(false, true, rows, m, n, 1, inputs, n, parameters, n, 1, outputs, m);
      if (index < this.#layers.length - 1) applyTanh(values);
    });
  }

  /** Back-propagates the gradient in `outputs` and takes one AdamW step. */
  descend(rows: number, rate: number, { weightDecay, inputPenalty }: Penalties): void {
    const workspace = this.#workspace;
    const { gemm, gemvTransposed, adamStep } = workspace.kernels;
    const gradient = this.#gradient;
    this.#steps++;
    const correctedRate = (rate * Math.sqrt(1 - BETA2 ** this.#steps)) / (1 - BETA1 ** this.#steps);
    let adjoint = this.outputs.byteOffset;
    for (let index = this.#layers.length - 1; index >= 0; index--) {
      const { inputCount: n, outputCount: m, parameters, mean, square, inputs } = this.#layers[index];
      gemm(true, false, m, n, rows, 1, adjoint, m, inputs, n, 0, gradient, n);
      gemvTransposed(rows, m, 1, adjoint, m, this.#ones, 0, gradient + 8 * m * n);
      if (index > 0) {
        const below = this.#adjoints[index % 2];
        gemm(false, false, rows, n, m, 1, adjoint, m, parameters, n, 0, below, n);
        multiplyByTanhSlope(workspace.f64(below, rows * n), workspace.f64(inputs, rows * n));
        adjoint = below;
      } else if (inputPenalty > 0) {
        addColumnNormGradient(
          workspace.f64(gradient, m * n),
          workspace.f64(parameters, m * n),
          n,
          inputPenalty,
        );
      }
      const share = Math.min(1, FULL_RATE_INPUTS / n);
      const layerRate = share * correctedRate;
      const shrink = 1 - share * rate * weightDecay;
      adamStep(m * (n + 1), parameters, gradient, mean, square, layerRate, BETA1, BETA2, EPSILON, shrink);
    }
  }

  /** Keeps the present parameters, as float32, for `savedLayers`. */
  save(): void {
    this.#saved.forEach((saved, index) => {
      saved.set(this.#workspace.f64(this.#layers[index].parameters, saved.length));
    });
  }

  savedLayers(): Layer[] {
    return this.#layers.map(({ inputCount, outputCount }, index) => ({
      weights: this.#saved[index].subarray(0, inputCount * outputCount),
      bias: this.#saved[index].subarray(inputCount * outputCount),
      activation: index < this.#layers.length - 1 ? "tanh" : undefined,
    }));
  }
}

function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** Adds the gradient of penalty·Σ‖column‖. */
function addColumnNormGradient(
  gradient: Float64Array,
  weights: Float64Array,
  columns: number,
  penalty: number,
): void {
  for (let column = 0; column < columns; column++) {
    let squares = 0;
    for (let at = column; at < weights.length; at += columns) squares += weights[at] ** 2;
    const scale = penalty / (Math.sqrt(squares) + EPSILON);
    for (let at = column; at < weights.length; at += columns) gradient[at] += scale * weights[at];
  }
}

function multiplyByTanhSlope(adjoint: Float64Array, tanh: Float64Array): void {
  for (let at = 0; at < adjoint.length; at++) adjoint[at] *= 1 - tanh[at] * tanh[at];
}
