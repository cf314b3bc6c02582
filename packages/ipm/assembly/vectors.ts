import { Integers, Reals } from "@nadir/kernels/assembly/arrays";

// Most loops take two entries at a time, and then the odd one out.

function pair(vector: Reals, index: i32): v128 {
  return v128.load(vector.address(index));
}

function sumOfLanes(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

export function dot(count: i32, left: Reals, right: Reals): f64 {
  let totals = f64x2.splat(0);
  for (let index = 0; index + 1 < count; index += 2) {
    totals = f64x2.add(totals, f64x2.mul(pair(left, index), pair(right, index)));
  }
  return sumOfLanes(totals) + (count & 1 ? left[count - 1] * right[count - 1] : 0);
}

export function oneNorm(count: i32, vector: Reals): f64 {
  let totals = f64x2.splat(0);
  for (let index = 0; index + 1 < count; index += 2)
    totals = f64x2.add(totals, f64x2.abs(pair(vector, index)));
  return sumOfLanes(totals) + (count & 1 ? abs(vector[count - 1]) : 0);
}

export function maxNorm(count: i32, vector: Reals): f64 {
  let largest = f64x2.splat(count & 1 ? abs(vector[count - 1]) : 0);
  // The fast maximum drops NaN, which a sum keeps.
  let totals = largest;
  for (let index = 0; index + 1 < count; index += 2) {
    const sizes = f64x2.abs(pair(vector, index));
    largest = f64x2.pmax(largest, sizes);
    totals = f64x2.add(totals, sizes);
  }
  const total = sumOfLanes(totals);
  return total >= 0 ? max(f64x2.extract_lane(largest, 0), f64x2.extract_lane(largest, 1)) : total;
}

export function addScaled(count: i32, target: Reals, base: Reals, factor: f64, direction: Reals): void {
  const factors = f64x2.splat(factor);
  for (let index = 0; index + 1 < count; index += 2) {
    v128.store(
      target.address(index),
      f64x2.add(pair(base, index), f64x2.mul(factors, pair(direction, index))),
    );
  }
  if (count & 1) target[count - 1] = base[count - 1] + factor * direction[count - 1];
}

export function scale(count: i32, source: Reals, factor: f64, target: Reals): void {
  for (let index = 0; index < count; index++) target[index] = factor * source[index];
}

export function multiply(count: i32, target: Reals, left: Reals, right: Reals): void {
  for (let index = 0; index < count; index++) target[index] = left[index] * right[index];
}

export function divide(count: i32, target: Reals, values: Reals, diagonal: Reals): void {
  for (let index = 0; index < count; index++) target[index] = values[index] / diagonal[index];
}

export function subtractProduct(count: i32, left: Reals, right: Reals, target: Reals): void {
  for (let index = 0; index < count; index++) target[index] -= left[index] * right[index];
}

export function largestRatio(count: i32, values: Reals, scales: Reals): f64 {
  let largest: f64 = 0;
  for (let index = 0; index < count; index++) {
    if (abs(values[index]) > largest * scales[index]) largest = abs(values[index]) / scales[index];
  }
  return largest;
}

export function isPrefix(count: i32, prefix: Reals, vector: Reals): bool {
  for (let index = 0; index < count; index++) if (prefix[index] !== vector[index]) return false;
  return true;
}

export function gather(count: i32, target: Reals, values: Reals, sources: Integers): void {
  for (let index = 0; index < count; index++) target[index] = values[sources[index]];
}

export function fractionToBoundary(count: i32, values: Reals, changes: Reals, fraction: f64): f64 {
  let length: f64 = 1;
  for (let index = 0; index < count; index++) {
    const room = fraction * values[index];
    if (room + length * changes[index] < 0) length = -room / changes[index];
  }
  return length;
}
