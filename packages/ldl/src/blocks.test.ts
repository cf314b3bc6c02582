import { expect, test } from "vitest";
import { analyze, MatrixInputError } from "./index.ts";
import { denseInertia } from "./testing/eigenvalues.ts";
import {
  addEntry,
  backwardError,
  emptyMatrix,
  type KktShape,
  randomKkt,
  randomVector,
  seededRandom,
  shiftedLaplacian,
} from "./testing/matrices.ts";

/** Random KKT blocks after `shared` rows, each tied to all of those, and by `links` entries to the block before. */
function blockArrow(count: number, shape: KktShape, shared: number, links: number, seed: number) {
  const random = seededRandom(seed);
  const matrix = emptyMatrix(shared);
  const blocks = new Array(shared).fill(-1);
  for (let row = 0; row < shared; row++) addEntry(matrix, row, row, random() - 0.5);
  for (let block = 0; block < count; block++) {
    const own = randomKkt(shape, random);
    const first = matrix.size;
    const pick = () => first + Math.floor(random() * own.size);
    for (const [at, value] of own.values.entries())
      addEntry(matrix, first + own.rows[at], first + own.columns[at], value);
    for (let row = 0; row < shared; row++) addEntry(matrix, pick(), row, 0.5 + random());
    for (let link = 0; block > 0 && link < links; link++) addEntry(matrix, pick(), pick() - own.size, 1);
    // A redundant row leaves its block singular, and a tie to a shared row may mend the whole.
    if (shape.redundant > 0 && shared > 0) addEntry(matrix, first + own.size - 1, block % shared, 1);
    matrix.size += own.size;
    blocks.push(...new Array(own.size).fill(block));
  }
  return { matrix, blocks };
}

test("blocks leave the inertia and the solution those of the whole matrix, also where they are singular", () => {
  const seen = { singular: 0, mended: 0 };
  for (let seed = 0; seed < 120; seed++) {
    const shape = { variables: 7, constraints: 3, redundant: seed % 2, rowLength: 3, zeroShare: 0.1 };
    const { matrix, blocks } = blockArrow(1 + (seed % 5), shape, seed % 7, seed % 3, seed);
    const ldl = analyze(matrix, { blocks });
    const inertia = ldl.factor(matrix.values);
    expect(inertia, `seed ${seed}`).toEqual(analyze(matrix).factor(matrix.values));
    if (inertia.zero > 0) {
      seen.singular++;
      continue;
    }
    seen.mended += shape.redundant;
    expect(denseInertia(matrix)).toMatchObject(inertia);
    const rhs = randomVector(matrix.size, seededRandom(seed));
    expect(backwardError(matrix, ldl.solve(rhs), rhs)).toBeLessThan(1e-13);
  }
  expect(Math.min(seen.singular, seen.mended)).toBeGreaterThan(5);
});

test("any numbering is a valid set of blocks", () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = seededRandom(seed);
    const shape = { variables: 10 * seed + 2, constraints: seed, redundant: 0, rowLength: 3, zeroShare: 0 };
    const matrix = randomKkt(shape, random);
    // A dense row, which falls inside a block or outside.
    for (let row = 1; row < matrix.size; row++) addEntry(matrix, row, 0, random());
    const blocks = Array.from({ length: matrix.size }, () =>
      random() < 0.1 ? -1 : Math.floor(random() * (seed % 4)),
    );
    expect(analyze(matrix, { blocks }).factor(matrix.values)).toEqual(analyze(matrix).factor(matrix.values));
  }
});

const LARGER = { variables: 150, constraints: 20, redundant: 0, rowLength: 4, zeroShare: 0 };

test.each([
  ["an arrow", 30, 0],
  ["a chain", 0, 15],
])("the factor of %s grows in proportion to its blocks", (_name, shared, links) => {
  const [few, many] = [8, 80].map((count) => {
    const { matrix, blocks } = blockArrow(count, LARGER, shared, links, 1);
    const ldl = analyze(matrix, { blocks });
    ldl.factor(matrix.values);
    return ldl.statistics;
  });
  expect(many.entries).toBeLessThan(12 * few.entries);
  expect(many.largestFront).toBeLessThan(1.5 * few.largestFront);
});

test("blocks that are tied everywhere get the order across them", () => {
  const mesh = shiftedLaplacian(14, 0);
  const blocks = Array.from({ length: mesh.size }, (_, row) => (row % 14 < 7 ? row % 3 : 3));
  const [declared, plain] = [{ blocks }, {}].map((options) => {
    const ldl = analyze(mesh, options);
    ldl.factor(mesh.values);
    return ldl.statistics.entries;
  });
  expect(declared).toBeLessThan(1.1 * plain);
});

test("one sweep solves many blocks, to the same bits on any threads", () => {
  const { matrix, blocks } = blockArrow(120, { ...LARGER, constraints: 0 }, 80, 3, 2);
  const rhs = randomVector(matrix.size, seededRandom(3));
  const [alone, ...shared] = [1, 2, 5].map((threads) => {
    const ldl = analyze(matrix, { blocks, threads, pivotThreshold: 0.1 });
    expect(ldl.factor(matrix.values).zero).toBe(0);
    const { parts } = ldl.threadCounts;
    const vector = rhs.slice();
    ldl.solveInPlace(vector);
    expect(ldl.threadCounts.parts > parts).toBe(threads > 1);
    return vector;
  });
  expect(backwardError(matrix, alone, rhs)).toBeLessThan(1e-11);
  for (const vector of shared) expect(vector).toEqual(alone);
});

test.each([[[0]], [[0, -2]], [[0, 0.5]], [[0, Number.NaN]]])("refuses the blocks %j", (blocks) => {
  expect(() => analyze({ size: 2, rows: [0, 1], columns: [0, 1] }, { blocks })).toThrow(MatrixInputError);
});
