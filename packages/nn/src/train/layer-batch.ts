import { threadsFor, Workspace } from "@nadir/kernels";
import type { Layer } from "../graph/build-network.ts";

/** Carries many rows through float32 tanh or affine layers, one layer at a time, so that each is read once. */
export class LayerBatch {
  readonly #workspace: Workspace;
  readonly #rowCount: number;
  readonly #weights: number;
  #values: number;
  #spare: number;
  #width: number;

  /** `inputs` is row-major, and `widths` runs from the input count to the output count. */
  constructor(inputs: Float64Array, widths: readonly number[], threads: number | undefined) {
    this.#width = widths[0];
    this.#rowCount = inputs.length / widths[0];
    const block = this.#rowCount * widths.reduce((most, width) => Math.max(most, width));
    const largest = widths.slice(1).reduce((most, width, index) => Math.max(most, width * widths[index]), 0);
    this.#workspace = new Workspace({
      reserve: 4 * largest + 16 * block + 48,
      threads: threadsFor(this.#rowCount * largest, threads),
    });
    this.#weights = this.#workspace.allocateF32(largest);
    this.#values = this.#workspace.allocateF64(block);
    this.#spare = this.#workspace.allocateF64(block);
    this.#workspace.f64(this.#values, inputs.length).set(inputs);
  }

  /** A view of one row's present values. */
  row(index: number): Float64Array {
    return this.#workspace.f64(this.#values + 8 * index * this.#width, this.#width);
  }

  meanSquare(rows: Int32Array): number {
    let squares = 0;
    for (const row of rows) squares = this.row(row).reduce((sum, value) => sum + value * value, squares);
    return squares / (rows.length * this.#width);
  }

  apply({ weights, bias, activation }: Layer): void {
    const workspace = this.#workspace;
    const [rows, m, n] = [this.#rowCount, bias.length, this.#width];
    const [inputs, outputs] = [this.#values, this.#spare];
    const values = workspace.f64(outputs, rows * m);
    workspace.f32(this.#weights, weights.length).set(weights);
    for (let row = 0; row < rows; row++) values.set(bias, row * m);
    workspace.kernels.gemmF32(false, true, rows, m, n, 1, inputs, n, this.#weights, n, 1, outputs, m);
    if (activation) applyTanh(values);
    [this.#values, this.#spare, this.#width] = [outputs, inputs, m];
  }
}

export function applyTanh(values: Float64Array): void {
  for (let at = 0; at < values.length; at++) values[at] = Math.tanh(values[at]);
}
