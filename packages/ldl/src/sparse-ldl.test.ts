import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  analyze,
  FactorTooLargeError,
  MatrixInputError,
  SingularMatrixError,
  type SparseLdl,
} from "./index.ts";
import { denseInertia } from "./testing/eigenvalues.ts";
import {
  addEntry,
  backwardError,
  emptyMatrix,
  fromLowerTriangle,
  type Matrix,
  randomKkt,
  randomVector,
  seededRandom,
  shiftedLaplacian,
} from "./testing/matrices.ts";

function expectAccurateSolve(ldl: SparseLdl, matrix: Matrix) {
  const rhs = randomVector(matrix.size, seededRandom(1));
  expect(backwardError(matrix, ldl.solve(rhs), rhs)).toBeLessThan(1e-13);
}

function inertiaOf(triangle: number[][], pivotThreshold = 1e-8) {
  const matrix = fromLowerTriangle(triangle);
  return Object.values(analyze(matrix, { pivotThreshold }).factor(matrix.values));
}

const kktMatrices = fc
  .record({
    variables: fc.integer({ min: 1, max: 35 }),
    constraints: fc.integer({ min: 1, max: 20 }),
    redundant: fc.constantFrom(0, 0, 1, 4),
    rowLength: fc.integer({ min: 1, max: 4 }),
    zeroShare: fc.constantFrom(0, 0.3, 1),
    seed: fc.nat(),
  })
  .map((shape) => randomKkt(shape, seededRandom(shape.seed)));

describe.each([1e-8, 0.01, 0.5])("at threshold %s", (pivotThreshold) => {
  test("inertia agrees with the eigenvalues, and residuals are at rounding level", () => {
    const property = fc.property(kktMatrices, (matrix) => {
      const expected = denseInertia(matrix);
      fc.pre(expected !== undefined);
      const ldl = analyze(matrix, { pivotThreshold });
      expect(ldl.factor(matrix.values)).toEqual(expected);
      if (expected.zero === 0) expectAccurateSolve(ldl, matrix);
      else expect(() => ldl.solve(new Float64Array(matrix.size))).toThrow(SingularMatrixError);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test("refactoring follows values whose diagonal changes by many orders of magnitude", () => {
    const random = seededRandom(2);
    const matrix = emptyMatrix(500);
    for (let row = 0; row < 500; row++) addEntry(matrix, row, row, 0);
    for (let row = 0; row < 200; row++) {
      addEntry(matrix, 300 + row, row, 5);
      for (let entry = 0; entry < 3; entry++)
        addEntry(matrix, 300 + row, Math.floor(300 * random()), random());
    }
    const ldl = analyze(matrix, { pivotThreshold });
    for (let round = 0; round < 30; round++) {
      for (let row = 0; row < 300; row++) matrix.values[row] = 10 ** (round * (random() - 0.4) * 0.5);
      expect(ldl.factor(matrix.values)).toEqual({ positive: 300, negative: 200, zero: 0 });
      expectAccurateSolve(ldl, matrix);
    }
  });
});

describe("small pivots", () => {
  test("are kept when nothing cancelled", () => {
    expect(inertiaOf([[1e-20], [0, -1e-300], [0, 0, 1e300]])).toEqual([2, 1, 0]);
    expect(inertiaOf([[1e12], [1, 0]])).toEqual([1, 1, 0]);
    expect(inertiaOf([[1e-20], [1, 0]])).toEqual([1, 1, 0]);
  });

  test("are zero for a dependent row, until it is regularized", () => {
    const kkt = (dual: number) => [[1], [0, 3], [0.1, 0.7, dual], [0.3, 2.1, 0, dual]];
    expect(inertiaOf(kkt(0))).toEqual([2, 1, 1]);
    expect(inertiaOf(kkt(-1e-9))).toEqual([2, 2, 0]);
  });

  test("are zero for dependent rows that pass through 2×2 pivots", () => {
    const shape = { variables: 12, constraints: 5, redundant: 1, rowLength: 2, zeroShare: 1 };
    for (let seed = 0; seed < 1000; seed++) {
      const matrix = randomKkt(shape, seededRandom(seed));
      expect(analyze(matrix).factor(matrix.values).zero, `seed ${seed}`).toBeGreaterThan(0);
    }
  });

  test("are all there is in a matrix without entries", () => {
    expect(inertiaOf([[0], [0, 0]])).toEqual([0, 0, 2]);
    expect(inertiaOf([])).toEqual([0, 0, 0]);
  });
});

describe("large structures", () => {
  test("an indefinite 3-D mesh has the inertia of its known spectrum", () => {
    const side = 16;
    const line = Array.from(
      { length: side },
      (_, mode) => 2 - 2 * Math.cos((Math.PI * (mode + 1)) / (side + 1)),
    );
    const spectrum = line.flatMap((x) => line.flatMap((y) => line.map((z) => x + y + z)));
    const ldl = analyze(shiftedLaplacian(side, 0));
    for (const shift of [0, 2.5, 5.999, 6]) {
      const matrix = shiftedLaplacian(side, shift);
      const negative = spectrum.filter((value) => value < shift).length;
      expect(ldl.factor(matrix.values)).toEqual({ positive: matrix.size - negative, negative, zero: 0 });
      expect(ldl.statistics.largestFront).toBeGreaterThan(200);
      expectAccurateSolve(ldl, matrix);
    }
  });

  test("a dense [0 Bᵀ; B 0] is factored with 2×2 pivots across panels", () => {
    const random = seededRandom(3);
    const matrix = emptyMatrix(302);
    for (let row = 151; row < 302; row++) {
      for (let column = 0; column < 151; column++) addEntry(matrix, row, column, random() - 0.5);
    }
    const ldl = analyze(matrix);
    expect(ldl.factor(matrix.values)).toEqual({ positive: 151, negative: 151, zero: 0 });
    expect(ldl.statistics.twoByTwoPivots).toBe(151);
    expectAccurateSolve(ldl, matrix);
  });

  // Scanning the dense rows at every step would take some 10¹¹ operations.
  test("dense rows cause neither fill nor a quadratic ordering", () => {
    const random = seededRandom(4);
    const matrix = emptyMatrix(400_000);
    for (let row = 2; row < matrix.size; row++) {
      addEntry(matrix, row, row, 1 + random());
      for (const dense of [0, 1]) addEntry(matrix, row, dense, random() - 0.5);
    }
    const ldl = analyze(matrix);
    expect(ldl.factor(matrix.values)).toEqual({ positive: matrix.size - 2, negative: 2, zero: 0 });
    expect(ldl.statistics.entries).toBeLessThan(1.01 * matrix.values.length);
    expectAccurateSolve(ldl, matrix);
  });

  test("a lax threshold follows values whose scale changes, and still refuses a NaN", () => {
    const matrix = shiftedLaplacian(18, 2.5);
    const inertia = analyze(matrix).factor(matrix.values);
    const ldl = analyze(matrix, { pivotThreshold: 1e-6 });
    const random = seededRandom(5);
    for (const decades of [0, 0.5, 6, -6, 0, 0]) {
      // By Sylvester's law, S·A·S has the inertia of A.
      const scale = Array.from({ length: matrix.size }, () => 10 ** (decades * random()));
      const values = matrix.values.map(
        (value, at) => value * scale[matrix.rows[at]] * scale[matrix.columns[at]],
      );
      expect(ldl.factor(values)).toEqual(inertia);
      expectAccurateSolve(ldl, { ...matrix, values });
    }
    expect(() => ldl.factor(matrix.values.with(7, Number.NaN))).toThrow(MatrixInputError);
    expect(ldl.factor(matrix.values)).toEqual(inertia);
  });

  test("repeating a factorization stops paying for its delayed pivots", () => {
    const matrix = shiftedLaplacian(10, 6);
    const ldl = analyze(matrix);
    ldl.factor(matrix.values);
    const atFirst = ldl.statistics.delayedPivots;
    for (let round = 0; round < 20; round++) ldl.factor(matrix.values);
    expect(ldl.statistics.delayedPivots).toBeLessThan(atFirst / 10);
    expectAccurateSolve(ldl, matrix);
  });
});

describe("the interface", () => {
  const pattern = { size: 2, rows: [0, 1], columns: [0, 0] };

  test("takes compressed columns and several right-hand sides", () => {
    const ldl = analyze({ size: 2, rows: [0, 1], columnStarts: [0, 2, 2] });
    ldl.factor([2, 1]);
    expect(
      ldl.solveMany([
        [4, 1],
        [1, 2],
      ]),
    ).toEqual([Float64Array.of(1, 2), Float64Array.of(2, -3)]);
    const vector = Float64Array.of(4, 1);
    ldl.solveInPlace(vector);
    expect(vector).toEqual(Float64Array.of(1, 2));
  });

  test.each([
    [{ ...pattern, size: 1.5 }, "size is 1.5"],
    [{ ...pattern, rows: [0, 2] }, "rows[1] is 2"],
    [{ ...pattern, columns: [-1, 0] }, "columns[0] is -1"],
    [{ ...pattern, columns: [0, 0.5] }, "columns[1] is 0.5"],
    [{ ...pattern, columns: [0] }, "columns has length 1"],
    [{ size: 3, rows: [0, 1], columnStarts: [0, 2, 1, 2] }, "columnStarts[2] is less"],
  ])("refuses the pattern %j", (bad, message) => {
    expect(() => analyze(bad)).toThrow(message);
  });

  test("refuses bad numbers and stays usable", () => {
    const ldl = analyze(pattern);
    expect(() => ldl.factor([1, Number.NaN])).toThrow("values[1] is NaN");
    expect(() => ldl.factor([1])).toThrow(MatrixInputError);
    expect(() => ldl.solve([1, 1])).toThrow("call factor() first");
    expect(() => analyze(pattern, { pivotThreshold: 0.6 })).toThrow("pivotThreshold is 0.6");
    ldl.factor([2, 1]);
    expect(() => ldl.solve([Number.POSITIVE_INFINITY, 1])).toThrow("rhs[0] is Infinity");
    expect(ldl.solve([4, 1])).toEqual(Float64Array.of(1, 2));
  });

  test("reports a solution that overflows, and a matrix too large for memory", () => {
    const ldl = analyze({ size: 1, rows: [0], columns: [0] });
    ldl.factor([1e-300]);
    expect(() => ldl.solve([1e300])).toThrow(SingularMatrixError);
    expect(() => analyze({ size: 2 ** 28, rows: [], columns: [] }).factor([])).toThrow(FactorTooLargeError);
  });
});
