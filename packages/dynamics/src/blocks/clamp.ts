/** Comparisons run faster than `Math.min` and `Math.max`, which also order zeros by sign. */
export function clamp(value: number, min: number, max: number): number {
  if (value > max) return max;
  if (value < min) return min;
  return value;
}
