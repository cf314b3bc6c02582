import { type SparseMatrix, uniformRows } from "@nadir/nn/internal";
import type { Tensor, TensorAlgebra } from "../../tensor-algebra.ts";

/** Group `g` is the elements at `columns`, from `rowStarts[g]` up to `rowStarts[g + 1]`. None is empty. */
type Groups = Pick<SparseMatrix, "rowStarts" | "columns" | "columnCount">;

/** The largest element of each group, as a balanced tree of max(a, b) = b + relu(a − b). */
export function maximumTree(algebra: TensorAlgebra, tensor: Tensor, groups: Groups): Tensor {
  const { rowStarts, columns, columnCount } = groups;
  const groupCount = rowStarts.length - 1;
  const nextStarts = new Int32Array(groupCount + 1);
  for (let group = 0; group < groupCount; group++) {
    nextStarts[group + 1] = nextStarts[group] + Math.ceil((rowStarts[group + 1] - rowStarts[group]) / 2);
  }
  const size = nextStarts[groupCount];
  const pairCount = columns.length - size;
  const kept = new Int32Array(size);
  const pairs = new Int32Array(2 * pairCount);
  // An odd element out has no pair, since comparing it with itself would leave a unit forever at its kink.
  const pairStarts = new Int32Array(size + 1);
  let [row, pair] = [0, 0];
  for (let group = 0; group < groupCount; group++) {
    for (let entry = rowStarts[group]; entry < rowStarts[group + 1]; entry += 2) {
      kept[row] = columns[entry];
      if (entry + 1 < rowStarts[group + 1]) {
        pairs[2 * pair] = columns[entry];
        pairs[2 * pair++ + 1] = columns[entry + 1];
      }
      pairStarts[++row] = pair;
    }
  }

  const base = algebra.linear(tensor, [size], uniformRows(columnCount, 1, kept));
  if (pairCount === 0) return base;
  const signs = new Float64Array(pairs.length).map((_, entry) => (entry % 2 === 0 ? -1 : 1));
  const lead = algebra.apply(
    "relu",
    algebra.linear(tensor, [pairCount], uniformRows(columnCount, 2, pairs, signs)),
  );
  const spread = { ...uniformRows(pairCount, 1, countUpTo(pairCount)), rowStarts: pairStarts };
  const winners = algebra.add(base, pairCount === size ? lead : algebra.linear(lead, [size], spread));
  if (size === groupCount) return winners;
  return maximumTree(algebra, winners, {
    rowStarts: nextStarts,
    columns: countUpTo(size),
    columnCount: size,
  });
}

export function countUpTo(count: number): Int32Array {
  return new Int32Array(count).map((_, index) => index);
}
