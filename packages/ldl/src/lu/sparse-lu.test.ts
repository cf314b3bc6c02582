import fc from "fast-check";
import { expect, it } from "vitest";
import { analyzeLu, MatrixInputError, SingularMatrixError } from "./index.ts";

const FULL = { size: 2, rows: [0, 1, 0, 1], columns: [0, 0, 1, 1] };

/** A diagonally dominant matrix with its rows shuffled: regular, yet in need of pivoting. */
const matrices = fc.integer({ min: 1, max: 40 }).chain((size) => {
  const index = fc.nat(size - 1);
  const indices = Array.from({ length: size }, (_, at) => at);
  return fc
    .tuple(
      fc.shuffledSubarray(indices, { minLength: size }),
      fc.array(fc.tuple(index, index, fc.integer({ min: -9, max: 9 })), { maxLength: 4 * size, size: "max" }),
    )
    .map(([shuffle, entries]) => {
      const dominant = indices.map(() => 1);
      for (const [row, , value] of entries) dominant[row] += Math.abs(value);
      const all = [...entries, ...indices.map((at) => [at, at, dominant[at]])];
      return {
        size,
        rows: all.map(([row]) => shuffle[row]),
        columns: all.map(([, column]) => column),
        values: all.map(([, , value]) => value),
      };
    });
});

function multiply(rows: number[], columns: number[], values: number[], vector: number[]): number[] {
  const product = vector.map(() => 0);
  for (const [entry, value] of values.entries()) product[rows[entry]] += value * vector[columns[entry]];
  return product;
}

it("solves with a matrix and its transpose, and again with new values", () => {
  const property = fc.property(matrices, ({ size, rows, columns, values }) => {
    const lu = analyzeLu({ size, rows, columns });
    const answer = Array.from({ length: size }, (_, at) => Math.sin(at + 1));
    const close = answer.map((value) => expect.closeTo(value, 7));
    const shrunk = values.map((value, entry) => (entry < values.length - size ? value * 1e-9 : value));
    for (const current of [values, values.map((value) => -3 * value), shrunk]) {
      expect(lu.factor(current)).toEqual({ singular: false });
      expect([...lu.solve(multiply(rows, columns, current, answer))]).toEqual(close);
      expect([...lu.solveTransposed(multiply(columns, rows, current, answer))]).toEqual(close);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

it("keeps its pivots until one becomes unstable", () => {
  const lu = analyzeLu(FULL);
  lu.factor([4, 1, 1, 3]);
  lu.factor([5, 2, 1, 3]);
  expect(lu.statistics).toEqual({ entries: 4, pivotSearches: 1 });
  lu.factor([1e-18, 1, 1, 1e-18]);
  expect(lu.statistics.pivotSearches).toBe(2);
  expect([...lu.solve([2, 3])]).toEqual([3, 2]);
});

it("orders an arrow so that nothing fills", () => {
  const spokes = Array.from({ length: 99 }, (_, at) => at + 1);
  const hub = spokes.map(() => 0);
  const rows = [0, ...spokes, ...spokes, ...hub];
  const lu = analyzeLu({ size: 100, rows, columns: [0, ...spokes, ...hub, ...spokes] });
  lu.factor(rows.map(() => 1));
  expect(lu.statistics.entries).toBe(rows.length);
});

it("reports a singular matrix, and recovers", () => {
  const lu = analyzeLu(FULL);
  lu.factor([4, 1, 1, 3]);
  expect(lu.factor([0.1, 0.3, 0.7, 2.1]).singular).toBe(true);
  expect(() => lu.solve([1, 1])).toThrow(SingularMatrixError);
  expect(lu.factor([1e-200, 0, 0, 1e200]).singular).toBe(false);
  expect(analyzeLu({ size: 2, rows: [0, 1], columns: [0, 0] }).factor([1, 1]).singular).toBe(true);
});

it("refuses bad input", () => {
  const lu = analyzeLu(FULL);
  expect(() => lu.solve([1, 1])).toThrow("call factor first");
  expect(() => lu.factor([1, Number.NaN, 0, 1])).toThrow("values[1]");
  lu.factor([1, 0, 0, 1]);
  expect(() => lu.solve([1, Number.NaN])).toThrow("rhs[1]");
  expect(() => analyzeLu(FULL, { pivotThreshold: 0 })).toThrow(MatrixInputError);
});
