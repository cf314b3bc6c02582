import type { Network } from "@nadir/nn";
import {
  diagonalMatrix,
  NetworkBuilder,
  type SparseMatrix,
  uniformRows,
  WeightMatrix,
} from "@nadir/nn/internal";

/** Irregular numbers in [−scale, scale], the same on every platform. */
export function numbers(length: number, phase: number, scale = 1): Float64Array {
  return Float64Array.from({ length }, (_, index) => {
    return scale * (((index * index * 31 + index * 577 + phase * 211) % 1009) / 504 - 1);
  });
}

function dense(rows: number, columns: number, phase: number): WeightMatrix {
  const matrix = new WeightMatrix(rows, columns, "float32");
  matrix.values.set(numbers(rows * columns, phase, columns ** -0.5));
  return matrix;
}

/** An unpadded convolution of square images, with the channels outermost. */
export function convolution(side: number, channels: number, filters: number, window: number): SparseMatrix {
  const outputSide = side - window + 1;
  const terms = channels * window ** 2;
  const kernel = numbers(filters * terms, side, terms ** -0.5);
  const columns = new Int32Array(filters * outputSide ** 2 * terms);
  const values = new Float64Array(columns.length);
  for (let entry = 0; entry < columns.length; entry++) {
    const [output, term] = [Math.floor(entry / terms), entry % terms];
    const x = (output % outputSide) + (term % window);
    const y = (Math.floor(output / outputSide) % outputSide) + (Math.floor(term / window) % window);
    columns[entry] = (Math.floor(term / window ** 2) * side + y) * side + x;
    values[entry] = kernel[Math.floor(output / outputSide ** 2) * terms + term];
  }
  return uniformRows(channels * side ** 2, terms, columns, values);
}

/** Every kind of node, and every way in which a linear one is written. */
function primitives(): Network {
  const builder = new NetworkBuilder(4);
  const shared = dense(6, 4, 1);
  const hidden = builder.elementwise("tanh", builder.dense(0, shared, { bias: numbers(6, 2) }));
  const gate = builder.elementwise("sigmoid", builder.dense(hidden, dense(3, 3, 3)));
  const shuffled = builder.sparse(hidden, uniformRows(6, 1, Int32Array.of(5, 0, 0, 3, 2, 1)));
  const gated = builder.binary("product", gate, shuffled);
  const scaled = builder.sparse(gated, diagonalMatrix(numbers(6, 4, 2)));
  const residual = builder.binary("sum", builder.dense(scaled, shared, { transposed: true }), 0);
  const ragged = {
    columnCount: 4,
    rowStarts: Int32Array.of(0, 3, 3, 5),
    columns: Int32Array.of(0, 1, 3, 2, 1),
    values: numbers(5, 5),
  };
  const positive = builder.elementwise("softplus", builder.sparse(residual, ragged, numbers(3, 6)));
  return builder.build(builder.binary("product", positive, positive));
}

/** Large enough to be multiplied in blocks. */
function convolutional(): Network {
  const builder = new NetworkBuilder(100);
  const first = builder.elementwise("tanh", builder.sparse(0, convolution(10, 1, 4, 3)));
  const second = builder.elementwise("softplus", builder.sparse(first, convolution(8, 4, 3, 3)));
  return builder.build(builder.dense(second, dense(2, 108, 7)));
}

/** Its tangents are constants, so the runtime folds its whole graph. */
function affine(): Network {
  const builder = new NetworkBuilder(3);
  return builder.build(builder.dense(0, dense(2, 3, 8), { bias: numbers(2, 9) }));
}

export const contractNetworks = { primitives, convolutional, affine };
