import type { DenseNode } from "@nadir/nn/internal";
import type { GraphWriter } from "../write/graph-writer.ts";
import { writeLinearNode } from "../write/write-linear-node.ts";

/** Whole multiples of the runtime's CPU kernel width. */
const bandHeights = [32, 16];
const longRow = 512;

/**
 * Applies a dense layer to each row of `input`. The runtime packs lent weights during every product, and reads
 * long runs of them only if the matrix has few rows. So a wide one is multiplied as a batch of thin bands.
 */
export function writeDenseSweep(writer: GraphWriter, node: DenseNode, input: string): string {
  const { rows, columns } = node.matrix;
  const height = bandHeights.find((candidate) => rows % candidate === 0);
  const isPacked = writer.weightsAreInputs && writer.precision === "float32";
  if (!isPacked || !height || columns < longRow || node.transposed || node.repeats > 1) {
    return writeLinearNode(writer, node, input);
  }
  const reshape = (value: string, shape: number[]): string =>
    writer.node("Reshape", [value, writer.integers([shape.length], shape)]);
  const bands = reshape(writer.weights(node.matrix), [rows / height, height, columns]);
  // The runtime fuses this transposition into the product.
  const products = writer.node("MatMul", [input, writer.node("Transpose", [bands], { perm: [0, 2, 1] })]);
  return reshape(writer.node("Transpose", [products], { perm: [1, 0, 2] }), [-1, rows]);
}
