import type { Workspace } from "@nadir/kernels";
import type { DenseNode } from "../graph/network.ts";

/** Enough rows for the kernel to run at full speed. */
const PANEL_ROWS = 256;

/** The room, in float64 values, that `denseProduct` needs for a panel of this layer's weights. */
export function panelLength({ matrix }: DenseNode): number {
  return Math.min(PANEL_ROWS, matrix.rows) * matrix.columns;
}

/** Addresses in the workspace. Source and target have `count` rows, one for each tangent. */
interface Operands {
  readonly count: number;
  readonly source: number;
  readonly target: number;
  readonly panel: number;
}

/**
 * Prepares the product that carries tangents through a dense layer. The weights live in another memory, so they
 * pass through the workspace a panel at a time, in their own precision: one copy for `count` multiply-adds.
 */
export function denseProduct(
  workspace: Workspace,
  { matrix, transposed, repeats }: DenseNode,
  { count, source, target, panel }: Operands,
): () => void {
  const { rows, columns, values } = matrix;
  const single = matrix.precision === "float32";
  const gemm = single ? workspace.kernels.gemmF32 : workspace.kernels.gemm;
  const length = Math.min(PANEL_ROWS, rows) * columns;
  const staged = single ? workspace.f32(panel, length) : workspace.f64(panel, length);
  const panels = Array.from({ length: Math.ceil(rows / PANEL_ROWS) }, (_, index) =>
    values.subarray(index * length, (index + 1) * length),
  );
  const slices = count * repeats;
  return () => {
    for (let index = 0; index < panels.length; index++) {
      const first = index * PANEL_ROWS;
      const height = Math.min(PANEL_ROWS, rows - first);
      staged.set(panels[index]);
      if (transposed) {
        const kept = index === 0 ? 0 : 1;
        gemm(
          false,
          false,
          slices,
          columns,
          height,
          1,
          source + 8 * first,
          rows,
          panel,
          columns,
          kept,
          target,
          columns,
        );
      } else {
        gemm(
          false,
          true,
          slices,
          height,
          columns,
          1,
          source,
          columns,
          panel,
          columns,
          0,
          target + 8 * first,
          rows,
        );
      }
    }
  };
}
