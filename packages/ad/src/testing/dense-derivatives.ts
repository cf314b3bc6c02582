import { expect } from "vitest";
import { type CompileOptions, compile, type Problem } from "../index.ts";

/** Everything that a program computes at x, as dense arrays. The objective is the last row. */
export async function denseDerivatives(
  problem: Problem,
  point: number[],
  weights: number[],
  options?: CompileOptions,
) {
  const program = compile(problem, options);
  const x = Float64Array.from(point);
  const size = x.length;
  const rowCount = weights.length - 1;
  // Outputs start as NaN, so an entry that is left unwritten shows.
  const dirty = (length: number) => new Float64Array(length).fill(Number.NaN);
  const constraints = dirty(rowCount);
  const objective = await program.values(x, constraints);
  const gradient = dirty(size);
  const jacobian = dirty(program.jacobianPattern.rows.length);
  await program.derivatives(x, gradient, jacobian);
  const pattern = program.hessianPattern;
  if (!pattern) throw new Error("no Hessian");
  const hessian = dirty(pattern.rows.length);
  await program.hessian(x, weights[rowCount], Float64Array.from(weights.slice(0, -1)), hessian);
  expect(pattern.rows.every((row, at) => row >= pattern.columns[at])).toBe(true);

  const spread = ({ rows, columns }: typeof pattern, entries: Float64Array, height: number) => {
    const places = Array.from(rows, (row, at) => row * size + columns[at]);
    expect(new Set(places).size).toBe(places.length);
    const dense = new Array<number>(height * size).fill(0);
    for (const [at, place] of places.entries()) dense[place] = entries[at];
    return dense;
  };
  return {
    values: [...constraints, objective],
    jacobian: [...spread(program.jacobianPattern, jacobian, rowCount), ...gradient],
    hessian: spread(pattern, hessian, size),
  };
}

export function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, tolerance: number) {
  expect(actual.length).toBe(expected.length);
  const scale = Array.from(expected).reduce((most, entry) => Math.max(most, Math.abs(entry)), 1);
  const error = Array.from(actual).reduce(
    (most, entry, at) => Math.max(most, Math.abs(entry - expected[at])),
    0,
  );
  expect(error / scale).toBeLessThan(tolerance);
}
