import type { Network } from "@nadir/nn";
import type { NetworkNode } from "@nadir/nn/graph";
import { floatArray } from "../write/external-weights.ts";
import type { GraphWriter } from "../write/graph-writer.ts";
import { writeLinearNode } from "../write/write-linear-node.ts";
import { type CurvatureTerm, curvedNodes } from "./curvature-terms.ts";

// The host supplies every nonlinear factor from its float64 pass, so both graphs are linear algebra only,
// which every device has in both precisions.

/** The inputs and outputs of the two graphs. Numbers are positions of network nodes. */
export const names = {
  slope: (node: number) => `slope_${node}`,
  value: (node: number) => `value_${node}`,
  tangent: (node: number) => `tangent_${node}`,
  curvature: (node: number) => `curvature_${node}`,
  transposedJacobian: "transposed_jacobian",
  hessian: "hessian",
};

/** One forward sweep with a row for each varying input. It also outputs the tangents that `terms` read. */
export function writeTangentGraph(
  writer: GraphWriter,
  { nodes, inputCount, outputCount }: Network,
  varying: readonly number[],
  terms: readonly CurvatureTerm[],
): void {
  const rows = varying.length;
  const tangents: string[] = [];
  const factors = new Set(nodes.flatMap((node) => (node.kind === "product" ? node.inputs : [])));
  for (const factor of factors) writer.input(names.value(factor), [nodes[factor].size]);
  const scaled = (node: number, factor: string): string => writer.node("Mul", [tangents[node], factor]);

  const writeTangent = (node: NetworkNode, index: number): string => {
    switch (node.kind) {
      case "input": {
        // A constant, so the runtime folds everything up to the first nonlinearity.
        const seed = new (floatArray(writer.precision))(rows * inputCount);
        for (let row = 0; row < rows; row++) seed[row * inputCount + varying[row]] = 1;
        return writer.floats([rows, inputCount], seed);
      }
      case "dense":
      case "sparse":
        return writeLinearNode(writer, node, tangents[node.inputs[0]]);
      case "sum":
        return writer.node("Add", [tangents[node.inputs[0]], tangents[node.inputs[1]]]);
      case "product": {
        const [left, right] = node.inputs;
        return writer.node("Add", [scaled(left, names.value(right)), scaled(right, names.value(left))]);
      }
      case "elementwise":
        return scaled(node.inputs[0], writer.input(names.slope(index), [node.size]));
    }
  };
  for (const [index, node] of nodes.entries()) tangents.push(writeTangent(node, index));

  writer.output(names.transposedJacobian, tangents[nodes.length - 1], [rows, outputCount]);
  for (const node of curvedNodes(terms))
    writer.output(names.tangent(node), tangents[node], [rows, nodes[node].size]);
}

/** The sum of the curvature terms, of which there is at least one. It holds no weights. */
export function writeHessianGraph(
  writer: GraphWriter,
  { nodes }: Network,
  rows: number,
  terms: readonly CurvatureTerm[],
): void {
  for (const node of curvedNodes(terms)) writer.input(names.tangent(node), [rows, nodes[node].size]);
  let total: string[] = [];
  for (const { node, left, right } of terms) {
    const curvature = writer.input(names.curvature(node), [nodes[node].size]);
    const weighted = writer.node("Mul", [names.tangent(left), curvature]);
    total = [writer.node("Gemm", [weighted, names.tangent(right), ...total], { transB: 1 })];
  }
  writer.output(names.hessian, total[0], [rows, rows]);
}
