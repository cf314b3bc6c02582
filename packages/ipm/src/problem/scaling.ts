import type { Settings } from "../options.ts";
import type { Evaluator } from "../program/evaluator.ts";
import type { ActiveParts } from "./active-parts.ts";

const LARGEST_GRADIENT = 100;
const SMALLEST_SCALE = 1e-8;

export interface Scaling {
  readonly objective: number;
  readonly rows: Float64Array;
  /** For each variable, the largest 1-norm of the unscaled gradient of a row that holds it. */
  readonly steepness: Float64Array;
}

/** Scales each function down until its gradient at the start is at most 100. */
export function gradientScaling(
  { arena, gradient, jacobian }: Evaluator,
  parts: ActiveParts,
  { scaling, objectiveScale }: Pick<Settings, "scaling" | "objectiveScale">,
): Scaling {
  const scaleFor = (size: number): number =>
    scaling === "gradient" && size > LARGEST_GRADIENT ? Math.max(LARGEST_GRADIENT / size, SMALLEST_SCALE) : 1;

  let objectiveSize = 0;
  for (let variable = 0; variable < gradient.length; variable++) {
    if (!parts.isFixed[variable]) objectiveSize = Math.max(objectiveSize, Math.abs(gradient[variable]));
  }
  const rowSizes = arena.reals(parts.isIdle.length);
  const steepness = arena.reals(gradient.length);
  arena.withScratch(() => {
    const rowSums = arena.reals(parts.isIdle.length);
    const { rows, columns, sources } = parts.jacobian.loose;
    arena.loops.measureRows(rows, sources, jacobian, rowSizes, rowSums);
    const measureRow = (row: number, start: number, offsets: Int32Array): void => {
      let largest = rowSizes[row];
      let sum = rowSums[row];
      for (let at = 0; at < offsets.length; at++) {
        const size = Math.abs(jacobian[start + offsets[at]]);
        if (size > largest) largest = size;
        sum += size;
      }
      rowSizes[row] = largest;
      rowSums[row] = sum;
    };
    for (const { firstRow, height, start, stride, offsets } of parts.jacobian.blocks) {
      for (let line = 0; line < height; line++) measureRow(firstRow + line, start + line * stride, offsets);
    }
    for (const block of parts.jacobian.blocks) {
      const sums = rowSums.subarray(block.firstRow, block.firstRow + block.height);
      const steepest = sums.reduce((most, sum) => Math.max(most, sum || 0), 0);
      for (const column of block.columns) steepness[column] = Math.max(steepness[column], steepest);
    }
    arena.loops.raiseColumns(rows, columns, rowSums, steepness);
  });
  for (let row = 0; row < rowSizes.length; row++) rowSizes[row] = scaleFor(rowSizes[row]);
  return {
    objective: objectiveScale ?? scaleFor(objectiveSize),
    rows: rowSizes,
    steepness,
  };
}
