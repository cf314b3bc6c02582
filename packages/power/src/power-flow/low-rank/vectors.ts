export function addMultiple(target: Float64Array, multiple: number, source: Float64Array): void {
  for (let at = 0; at < target.length; at++) target[at] += multiple * source[at];
}

export function dot(first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < first.length; at++) sum += first[at] * second[at];
  return sum;
}
