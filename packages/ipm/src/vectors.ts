export const EPSILON = Number.EPSILON;

export function dot(left: Float64Array, right: Float64Array): number {
  let total = 0;
  for (let index = 0; index < left.length; index++) total += left[index] * right[index];
  return total;
}

/** NaN if any entry is NaN. */
export function maxNorm(vector: Float64Array): number {
  let largest = 0;
  let total = 0;
  for (let index = 0; index < vector.length; index++) {
    const size = Math.abs(vector[index]);
    total += size;
    if (size > largest) largest = size;
  }
  return Number.isNaN(total) ? total : largest;
}

export function oneNorm(vector: Float64Array): number {
  let total = 0;
  for (let index = 0; index < vector.length; index++) total += Math.abs(vector[index]);
  return total;
}

/** target = base + factor·direction */
export function addScaled(
  target: Float64Array,
  base: Float64Array,
  factor: number,
  direction: Float64Array,
): void {
  for (let index = 0; index < target.length; index++) target[index] = base[index] + factor * direction[index];
}

export function clamp(value: number, lower: number, upper: number): number {
  return Math.min(Math.max(value, lower), upper);
}
