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
  // One call for each row, so that the loop is compiled early and whole.
  for (let start = 0; start < source.length; start += width) {
    (accumulate ? addScaledRow : scaleRow)(source, factors, start, width, target);
  }
}

function scaleRow(
  source: Float64Array,
  factors: Float64Array,
  start: number,
  width: number,
  target: Float64Array,
): void {
  for (let unit = 0; unit < width; unit++) target[start + unit] = factors[unit] * source[start + unit];
}

function addScaledRow(
  source: Float64Array,
  factors: Float64Array,
  start: number,
  width: number,
  target: Float64Array,
): void {
  for (let unit = 0; unit < width; unit++) target[start + unit] += factors[unit] * source[start + unit];
}
