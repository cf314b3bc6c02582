import type { SparseMatrix } from "@nadir/nn/internal";

/** Some rows of a sparse matrix, and every column that any of them uses. */
export interface SparseBlock {
  readonly rows: Int32Array;
  readonly columns: readonly number[];
}

const heights = [1, 4, 16, 64];
/** Gathering an operand takes as long as this many multiply-adds of a dense product. */
const gatherCost = 24;

/**
 * Covers the matrix with dense blocks of the cheapest height, the widest first. Rows that start at one
 * column come together: in a convolution they are the channels of one pixel, and share all their columns.
 */
export function sparseBlocks(matrix: SparseMatrix): { height: number; blocks: SparseBlock[] } {
  const { rowStarts, columns } = matrix;
  const first = (row: number): number => (rowStarts[row] < rowStarts[row + 1] ? columns[rowStarts[row]] : -1);
  const order = Int32Array.from({ length: rowStarts.length - 1 }, (_, row) => row);
  order.sort((left, right) => first(left) - first(right) || left - right);
  const covers = heights.map((height) => {
    const blocks = cut(matrix, order, height);
    const operands = blocks.reduce((total, block) => total + block.columns.length, 0);
    return { height, blocks, cost: operands * (gatherCost + height) };
  });
  const { height, blocks } = covers.reduce((best, cover) => (cover.cost < best.cost ? cover : best));
  return { height, blocks: blocks.sort((left, right) => right.columns.length - left.columns.length) };
}

function cut(
  { columnCount, rowStarts, columns }: SparseMatrix,
  order: Int32Array,
  height: number,
): SparseBlock[] {
  const lastUser = new Int32Array(columnCount).fill(-1);
  return Array.from({ length: Math.ceil(order.length / height) }, (_, block) => {
    const rows = order.subarray(block * height, (block + 1) * height);
    const used: number[] = [];
    for (const row of rows) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        if (lastUser[columns[entry]] !== block) used.push(columns[entry]);
        lastUser[columns[entry]] = block;
      }
    }
    return { rows, columns: used };
  });
}
