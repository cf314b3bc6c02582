import type { Network, NetworkNode } from "../graph/network.ts";
import { isDiagonal } from "../graph/sparse-matrix.ts";

/**
 * For each node, whether it gets variables and rows. The others are written into the rows that read them: scaling
 * and reordering always, and a sum of several terms if its one reader only scales it or adds to it.
 */
export function chooseVariables({ nodes }: Network): boolean[] {
  const readers = nodes.map((): NetworkNode[] => []);
  for (const node of nodes) for (const input of node.inputs) readers[input].push(node);
  const holdsSum: boolean[] = [];
  return nodes.map((node, index) => {
    const isSum = node.kind !== "input" && (!picksOne(node) || holdsSum[node.inputs[0]]);
    const [reader, ...others] = readers[index];
    const isNonlinear = node.kind === "elementwise" || node.kind === "product";
    const hasVariables = !reader || isNonlinear || (isSum && (others.length > 0 || !absorbsSums(reader)));
    holdsSum[index] = isSum && !hasVariables;
    return hasVariables;
  });
}

function picksOne(node: NetworkNode): boolean {
  if (node.kind !== "sparse") return false;
  return node.matrix.rowStarts.every((start, row, starts) => row === 0 || start - starts[row - 1] <= 1);
}

function absorbsSums(node: NetworkNode): boolean {
  return node.kind === "sum" || (node.kind === "sparse" && isDiagonal(node.matrix));
}
