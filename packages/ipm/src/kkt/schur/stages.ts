import type { Workspace } from "@nadir/kernels";
import type { Entries } from "./plan-blocks.ts";

/** Consecutive rows of the strictly lower triangular L in u = r + L·u. Vectors are indexed by place. */
export interface Stage {
  /** Takes each row of L from the Jacobian, divided by minus its pivot, and fills that row's tangents. */
  load(jacobian: Float64Array, pivots: Float64Array): void;
  /** vector += L·vector */
  forward(vector: Float64Array): void;
  /** vector += Lᵀ·vector */
  backward(vector: Float64Array): void;
}

/** The derivatives of every place by the block's `width` inputs, a row for each. */
export interface Tangents {
  readonly workspace: Workspace;
  readonly values: Float64Array;
  /** Room for as many rows as the longest line has entries. */
  readonly scratch: Float64Array;
  readonly width: number;
}

const SMALLEST_DENSE_STAGE = 64;

/** Rows with the same columns form a dense stage; the rows between those form sparse ones. */
export function planStages(lines: readonly Entries[], tangents: Tangents): Stage[] {
  const stages: Stage[] = [];
  let done = 0;
  const addSparse = (end: number): void => {
    if (done < end) stages.push(sparseStage(lines.slice(done, end), tangents.width + done, tangents));
  };
  for (let from = 0, to = 1; from < lines.length; from = to++) {
    while (to < lines.length && areEqual(lines[from].places, lines[to].places)) to++;
    if (to - from < 2 || (to - from) * lines[from].places.length < SMALLEST_DENSE_STAGE) continue;
    addSparse(from);
    stages.push(denseStage(lines.slice(from, to), tangents.width + from, tangents));
    done = to;
  }
  addSparse(lines.length);
  return stages;
}

/** At least as many numbers as `planStages` allocates, with their padding. */
export function stageStorage(lines: readonly Entries[]): number {
  return lines.reduce((total, { places }) => total + 2 * places.length + 3, 0);
}

function areEqual(left: Int32Array, right: Int32Array): boolean {
  if (left.length !== right.length) return false;
  for (let at = 0; at < left.length; at++) if (left[at] !== right[at]) return false;
  return true;
}

function denseStage(lines: readonly Entries[], first: number, tangents: Tangents): Stage {
  const { workspace, width } = tangents;
  const { gemm, gemv, gemvTransposed } = workspace.kernels;
  const { places } = lines[0];
  const [height, depth] = [lines.length, places.length];
  const matrix = allocate(workspace, height * depth);
  const input = allocate(workspace, depth);
  const output = allocate(workspace, height);
  const { values, scratch } = tangents;
  // A line's sources ascend.
  const isConsecutive = lines.map(({ sources }) => sources[depth - 1] - sources[0] === depth - 1);
  return {
    load(jacobian, pivots) {
      for (let line = 0; line < height; line++) {
        const { sources } = lines[line];
        const factor = -1 / pivots[first + line];
        const isCopy = factor === 1 && isConsecutive[line];
        if (isCopy) matrix.set(jacobian.subarray(sources[0], sources[0] + depth), line * depth);
        else gatherScaled(jacobian, sources, factor, matrix, line * depth);
      }
      if (width === 0) return;
      for (let at = 0; at < depth; at++) {
        scratch.set(values.subarray(places[at] * width, (places[at] + 1) * width), at * width);
      }
      const target = values.byteOffset + 8 * first * width;
      gemm(
        false,
        false,
        height,
        width,
        depth,
        1,
        matrix.byteOffset,
        depth,
        scratch.byteOffset,
        width,
        0,
        target,
        width,
      );
    },
    forward(vector) {
      gatherScaled(vector, places, 1, input, 0);
      output.set(vector.subarray(first, first + height));
      gemv(height, depth, 1, matrix.byteOffset, depth, input.byteOffset, 1, output.byteOffset);
      vector.set(output, first);
    },
    backward(vector) {
      output.set(vector.subarray(first, first + height));
      gemvTransposed(height, depth, 1, matrix.byteOffset, depth, output.byteOffset, 0, input.byteOffset);
      for (let at = 0; at < depth; at++) vector[places[at]] += input[at];
    },
  };
}

function sparseStage(
  lines: readonly Entries[],
  first: number,
  { workspace, values, width }: Tangents,
): Stage {
  const { axpy } = workspace.kernels;
  const [base, stride] = [values.byteOffset, 8 * width];
  const rows = Int32Array.from(lines.flatMap(({ places }, line) => Array.from(places, () => first + line)));
  const columns = Int32Array.from(lines.flatMap(({ places }) => Array.from(places)));
  const sources = Int32Array.from(lines.flatMap((line) => Array.from(line.sources)));
  const factors = new Float64Array(rows.length);
  return {
    load(jacobian, pivots) {
      values.fill(0, first * width, (first + lines.length) * width);
      for (let at = 0; at < rows.length; at++) {
        factors[at] = -jacobian[sources[at]] / pivots[rows[at]];
        axpy(width, factors[at], base + columns[at] * stride, base + rows[at] * stride);
      }
    },
    forward(vector) {
      for (let at = 0; at < rows.length; at++) vector[rows[at]] += factors[at] * vector[columns[at]];
    },
    backward(vector) {
      for (let at = rows.length - 1; at >= 0; at--) vector[columns[at]] += factors[at] * vector[rows[at]];
    },
  };
}

function gatherScaled(
  source: Float64Array,
  indices: Int32Array,
  factor: number,
  target: Float64Array,
  offset: number,
): void {
  for (let at = 0; at < indices.length; at++) target[offset + at] = factor * source[indices[at]];
}

/** The workspace must have the room reserved, so that the view stays valid. */
export function allocate(workspace: Workspace, count: number): Float64Array {
  return workspace.f64(workspace.allocateF64(count), count);
}
