import type { Operator } from "@nadir/model";
import type { DenseNode } from "../graph/network.ts";

/** The product with a dense node's matrix, for one slice of its input and without the bias. */
export function denseOperator({ matrix, transposed }: DenseNode): Operator {
  const { rows, columns, values } = matrix;
  return {
    name: "dense layer",
    linear: true,
    inputCount: transposed ? rows : columns,
    outputCount: transposed ? columns : rows,
    value: (input, output) => matrix.addProduct(input, output, transposed),
    jacobian(_, jacobian) {
      if (!transposed) return jacobian.set(values);
      for (let row = 0; row < rows; row++) {
        for (let column = 0; column < columns; column++) {
          jacobian[column * rows + row] = values[row * columns + column];
        }
      }
    },
  };
}
