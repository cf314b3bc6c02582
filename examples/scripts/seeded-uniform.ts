import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { mersenne } from "pure-rand/generator/mersenne";

export type Uniform = (min: number, max: number) => number;

export function seededUniform(seed: number): Uniform {
  const generator = mersenne(seed);
  return (min, max) => min + (max - min) * uniformFloat64(generator);
}
