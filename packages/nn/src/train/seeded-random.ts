import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { mersenne } from "pure-rand/generator/mersenne";

/** Uniform in [0, 1). */
export type Random = () => number;

export function seededRandom(seed: number): Random {
  const generator = mersenne(seed);
  return () => uniformFloat64(generator);
}

export function shuffle(values: Int32Array, random: Random): void {
  for (let last = values.length - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    [values[last], values[other]] = [values[other], values[last]];
  }
}

/** Uniform about zero. One draw seeds an inline xorshift, which fills hundreds of millions of weights in seconds. */
export function uniformWeights(count: number, deviation: number, random: Random): Float32Array {
  const weights = new Float32Array(count);
  const scale = (Math.sqrt(3) * deviation) / 2 ** 31;
  let state = (random() * 2 ** 32) | 1;
  for (let at = 0; at < count; at++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    weights[at] = scale * state;
  }
  return weights;
}
