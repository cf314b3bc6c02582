import { refuse } from "./refusal.ts";

export type Shape = readonly number[];

const maxRank = 32;

export function sizeOf(shape: Shape): number {
  return shape.reduce((size, length) => size * length, 1);
}

export function formatShape(shape: readonly (number | string)[]): string {
  return `[${shape.join(", ")}]`;
}

export function checkShape(shape: Shape): void {
  if (shape.length > maxRank) refuse(`${shape.length} axes are more than the limit of ${maxRank}`);
  if (shape.some((length) => length < 1)) refuse(`the shape ${formatShape(shape)} has no elements`);
}

/** NumPy's rule: shapes align at their last axes, and a length of 1 stretches. */
export function broadcastShapes(left: Shape, right: Shape): Shape | undefined {
  const shape: number[] = [];
  for (let axis = Math.max(left.length, right.length); axis > 0; axis--) {
    const first = left.at(-axis) ?? 1;
    const second = right.at(-axis) ?? 1;
    if (first !== second && first !== 1 && second !== 1) return undefined;
    shape.push(Math.max(first, second));
  }
  return shape;
}

/** The row-major step along each axis of `target` in a tensor of `shape`: zero where it is stretched. */
export function broadcastStrides(shape: Shape, target: Shape): number[] {
  const strides = target.map(() => 0);
  let stride = 1;
  for (let axis = 1; axis <= shape.length; axis++) {
    const length = shape[shape.length - axis];
    if (length > 1) strides[target.length - axis] = stride;
    stride *= length;
  }
  return strides;
}

/** The source position of each element of a strided view. */
export function stridedIndices(shape: Shape, strides: readonly number[], offset: number): Int32Array {
  const indices = new Int32Array(sizeOf(shape));
  indices[0] = offset;
  let filled = 1;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const end = filled * shape[axis];
    for (let index = filled; index < end; index++) indices[index] = indices[index - filled] + strides[axis];
    filled = end;
  }
  return indices;
}
