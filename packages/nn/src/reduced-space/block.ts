/** Float64 values in a workspace, as the kernels and as JavaScript see them. */
export interface Block {
  readonly address: number;
  readonly values: Float64Array;
}

/** Writes or adds source·diag(factors) to `target`, for row-major matrices that are `width` wide. */
export function scaleColumns(
  source: Float64Array,
  factors: Float64Array,
  width: number,
  target: Float64Array,
  accumulate = false,
): void {
  for (let start = 0; start < source.length; start += width) {
    for (let unit = 0; unit < width; unit++) {
      const scaled = factors[unit] * source[start + unit];
      target[start + unit] = accumulate ? target[start + unit] + scaled : scaled;
    }
  }
}
