import type { NetworkNode } from "./network.ts";
import { isIdentity } from "./sparse-matrix.ts";

/** Drops the nodes that do not feed the last one, and folds each plain shift into the layer before it. */
export function simplifyNodes(nodes: readonly NetworkNode[]): NetworkNode[] {
  const uses = countUses(nodes);
  const kept: NetworkNode[] = [];
  const positions = new Int32Array(nodes.length);
  nodes.forEach((node, index) => {
    if (index > 0 && uses[index] === 0) return;
    if (node.kind === "sparse" && uses[node.inputs[0]] === 1 && isIdentity(node.matrix)) {
      const position = positions[node.inputs[0]];
      const layer = kept[position];
      if (layer.kind === "dense" || layer.kind === "sparse") {
        const bias = node.bias?.map((shift, row) => shift + (layer.bias?.[row] ?? 0)) ?? layer.bias;
        kept[position] = { ...layer, bias };
        positions[index] = position;
        return;
      }
    }
    const inputs: readonly number[] = node.inputs.map((input) => positions[input]);
    positions[index] = kept.push({ ...node, inputs } as NetworkNode) - 1;
  });
  return kept;
}

function countUses(nodes: readonly NetworkNode[]): Int32Array {
  const uses = new Int32Array(nodes.length);
  uses[nodes.length - 1] = 1;
  for (let index = nodes.length - 1; index > 0; index--) {
    if (uses[index] > 0) for (const input of nodes[index].inputs) uses[input]++;
  }
  return uses;
}
