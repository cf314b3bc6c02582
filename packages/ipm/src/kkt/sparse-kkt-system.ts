import { analyze } from "@sparse/ldl";
import type { KktStructure, KktSystem } from "./kkt-system.ts";

/** Refinement repairs what lax pivoting loses, so the threshold rises only when refinement stalls. */
const PIVOT_THRESHOLDS = [1e-6, 1e-4, 1e-2];

/** Factors the whole augmented matrix with a sparse LDLᵀ. */
export function sparseKktSystem(structure: KktStructure): KktSystem {
  const { variableCount, rowCount, hessian, jacobian, ordering, threads } = structure;
  const size = variableCount + rowCount;
  const jacobianStart = size + hessian.rows.length;
  const values = new Float64Array(jacobianStart + jacobian.rows.length);
  const rows = new Int32Array(values.length);
  const columns = new Int32Array(values.length);
  for (let index = 0; index < size; index++) rows[index] = columns[index] = index;
  rows.set(hessian.rows, size);
  columns.set(hessian.columns, size);
  for (let entry = 0; entry < jacobian.rows.length; entry++) {
    rows[jacobianStart + entry] = variableCount + jacobian.rows[entry];
  }
  columns.set(jacobian.columns, jacobianStart);

  const ldl = analyze({ size, rows, columns }, { ordering, threads, blocks: findBlocks(structure) });
  let care = 0;
  ldl.pivotThreshold = PIVOT_THRESHOLDS[care];
  return {
    factor(matrix) {
      values.set(matrix.primalDiagonal);
      negate(matrix.dualDiagonal, values.subarray(variableCount));
      values.set(matrix.hessian, size);
      values.set(matrix.jacobian, jacobianStart);
      return ldl.factor(values);
    },
    solve: (vector) => void ldl.solveInPlace(vector),
    improve() {
      if (care === PIVOT_THRESHOLDS.length - 1) return false;
      ldl.pivotThreshold = PIVOT_THRESHOLDS[++care];
      return true;
    },
  };
}

/** The blocks of the variables, and then of the rows. A row is in a block if its variables are in that one and no other. */
function findBlocks({
  variableBlocks,
  variableCount,
  rowCount,
  jacobian,
}: KktStructure): Int32Array | undefined {
  if (!variableBlocks) return undefined;
  const blocks = new Int32Array(variableCount + rowCount).fill(-1);
  blocks.set(variableBlocks);
  const rowBlocks = blocks.subarray(variableCount);
  const isMet = new Uint8Array(rowCount);
  for (let entry = 0; entry < jacobian.rows.length; entry++) {
    const row = jacobian.rows[entry];
    const block = variableBlocks[jacobian.columns[entry]];
    if (block < 0) continue;
    rowBlocks[row] = isMet[row] && rowBlocks[row] !== block ? -1 : block;
    isMet[row] = 1;
  }
  return blocks;
}

function negate(source: Float64Array, target: Float64Array): void {
  for (let index = 0; index < source.length; index++) target[index] = -source[index];
}
