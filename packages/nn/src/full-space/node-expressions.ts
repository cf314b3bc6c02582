import { add, call, dot, mul, type Operand } from "@nadir/model";
import type { DenseNode, InputNode, NetworkNode, SparseNode } from "../graph/network.ts";
import { denseOperator } from "./dense-operator.ts";
import { formOf } from "./elementwise-forms.ts";

/** A node's values in terms of those of the nodes that it reads. */
export function nodeExpressions(
  node: Exclude<NetworkNode, InputNode>,
  [first, second]: readonly (readonly Operand[])[],
): Operand[] {
  switch (node.kind) {
    case "dense":
      return shift(denseProduct(node, first), node.bias);
    case "sparse":
      return shift(sparseProduct(node, first), node.bias);
    case "elementwise":
      return first.map((argument) => formOf(node).expression(argument));
    default:
      return first.map((left, unit) => (node.kind === "sum" ? add : mul)(left, second[unit]));
  }
}

function denseProduct(node: DenseNode, input: readonly Operand[]): Operand[] {
  const operator = denseOperator(node);
  const width = operator.inputCount;
  return Array.from({ length: node.repeats }, (_, slice) =>
    call(operator, input.slice(slice * width, (slice + 1) * width)),
  ).flat();
}

function sparseProduct({ size, matrix }: SparseNode, input: readonly Operand[]): Operand[] {
  const { rowStarts, columns, values } = matrix;
  return Array.from({ length: size }, (_, row) => {
    const terms = Array.from(columns.subarray(rowStarts[row], rowStarts[row + 1]), (column) => input[column]);
    return dot(values.subarray(rowStarts[row], rowStarts[row + 1]), terms);
  });
}

function shift(values: Operand[], bias: Float64Array | undefined): Operand[] {
  return bias ? values.map((value, unit) => add(value, bias[unit])) : values;
}
