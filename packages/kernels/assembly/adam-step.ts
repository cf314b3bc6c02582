import { multiplyAdd } from "./arithmetic";

const CHUNK: usize = 4096;

export function adamStep(
  count: usize,
  parameters: usize,
  gradient: usize,
  mean: usize,
  square: usize,
  rate: f64,
  beta1: f64,
  beta2: f64,
  epsilon: f64,
  shrink: f64,
): void {
  for (let start: usize = 0; start < count; start += CHUNK) {
    const offset = start * 8;
    adamChunk(
      min(CHUNK, count - start),
      parameters + offset,
      gradient + offset,
      mean + offset,
      square + offset,
      rate,
      beta1,
      beta2,
      epsilon,
      shrink,
    );
  }
}

export function adamChunk(
  count: usize,
  parameters: usize,
  gradient: usize,
  mean: usize,
  square: usize,
  rate: f64,
  beta1: f64,
  beta2: f64,
  epsilon: f64,
  shrink: f64,
): void {
  const keepMean = f64x2.splat(beta1);
  const keepSquare = f64x2.splat(beta2);
  const addMean = f64x2.splat(1 - beta1);
  const addSquare = f64x2.splat(1 - beta2);
  const rates = f64x2.splat(-rate);
  const epsilons = f64x2.splat(epsilon);
  const shrinks = f64x2.splat(shrink);
  const pairsEnd = (count >> 1) * 16;
  for (let at: usize = 0; at < pairsEnd; at += 16) {
    const slope = v128.load(gradient + at);
    const first = multiplyAdd(f64x2.mul(keepMean, v128.load(mean + at)), addMean, slope);
    const second = multiplyAdd(
      f64x2.mul(keepSquare, v128.load(square + at)),
      addSquare,
      f64x2.mul(slope, slope),
    );
    const direction = f64x2.div(first, f64x2.add(f64x2.sqrt(second), epsilons));
    v128.store(mean + at, first);
    v128.store(square + at, second);
    v128.store(
      parameters + at,
      multiplyAdd(f64x2.mul(shrinks, v128.load(parameters + at)), rates, direction),
    );
  }
  if (count & 1) {
    const slope = load<f64>(gradient + pairsEnd);
    const first = beta1 * load<f64>(mean + pairsEnd) + (1 - beta1) * slope;
    const second = beta2 * load<f64>(square + pairsEnd) + (1 - beta2) * (slope * slope);
    store<f64>(mean + pairsEnd, first);
    store<f64>(square + pairsEnd, second);
    store<f64>(
      parameters + pairsEnd,
      shrink * load<f64>(parameters + pairsEnd) - rate * (first / (sqrt(second) + epsilon)),
    );
  }
}
