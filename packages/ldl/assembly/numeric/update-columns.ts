import { Reals } from "@nadir/kernels/assembly/arrays";
import { updateLower } from "@nadir/kernels/assembly/gemm";
import { Front } from "./front";

/** Multiplications from which packing the operands for the tiled kernel pays. */
const TILED_WORK = 8000;

/** Like `updateColumns`, for all columns from `first` on. */
export function updateTrailing(front: Front, first: i32, pivot: i32, depth: i32, unscaled: Reals): void {
  const size = front.size;
  const count = size - first;
  if (depth < 4 || (count as i64) * count * depth < 2 * TILED_WORK) {
    updateColumns(front, first, size, pivot, depth, unscaled);
    return;
  }
  const lower = front.column(pivot).address(first);
  updateLower(
    count,
    count,
    depth,
    lower,
    size,
    unscaled.address(first),
    size,
    front.entry(first, first),
    size,
  );
}

/**
 * Subtracts L·Wᵀ from the columns `first` to `end`, where L is the `depth` columns from `pivot` and W = L·D is
 * in `unscaled`. Rows go in twos from the bottom up, and may spill into the unused upper triangle.
 */
export function updateColumns(
  front: Front,
  first: i32,
  end: i32,
  pivot: i32,
  depth: i32,
  unscaled: Reals,
): void {
  const size = front.size;
  const stride = (size as usize) << 3;
  const lower = front.column(pivot);
  for (let index = first; index < end; index += 2) {
    const target = front.column(index);
    const hasSecond = index + 1 < end;
    for (let row = size - 2; row >= index - 1; row -= 2) {
      let left = v128.load(target.address(row));
      let right = f64x2.splat(0);
      let multipliers = lower.address(row);
      let weights = unscaled.address(index);
      for (let remaining = depth; remaining > 0; remaining--) {
        const pair = v128.load(multipliers);
        left = f64x2.sub(left, f64x2.mul(pair, v128.load64_splat(weights)));
        right = f64x2.add(right, f64x2.mul(pair, v128.load64_splat(weights, 8)));
        multipliers += stride;
        weights += stride;
      }
      const address = target.address(row);
      v128.store(address, left);
      if (hasSecond) v128.store(address + stride, f64x2.sub(v128.load(address + stride), right));
    }
  }
}

/** The update by the single column `pivot`, of the columns after it up to `end`. */
export function updateByOne(front: Front, pivot: i32, end: i32, unscaled: Reals): void {
  const size = front.size;
  const lower = front.column(pivot);
  let target = lower;
  for (let index = pivot + 1; index < end; index++) {
    target = target.from(size);
    const weight = f64x2.splat(unscaled[index]);
    for (let row = size - 2; row >= index - 1; row -= 2) {
      const product = f64x2.mul(v128.load(lower.address(row)), weight);
      v128.store(target.address(row), f64x2.sub(v128.load(target.address(row)), product));
    }
  }
}
