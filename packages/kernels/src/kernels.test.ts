import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Workspace } from "./workspace.ts";

const workspace = new Workspace({ reserve: 2 ** 25 });
const { kernels } = workspace;
const base = workspace.allocateF64(0);
const settings = { seed: 7, numRuns: 300 };
const size = fc.integer({ min: 0, max: 21 });
const padding = fc.integer({ min: 0, max: 3 });
const factor = fc.constantFrom(0, 1, -1, 0.5);

/** Small whole numbers make every sum exact in any order, so results must match to the bit. */
function matrix(rows, columns, pad, { single = false, transposed = false } = {}) {
  const stride = (transposed ? rows : columns) + pad;
  const count = (transposed ? columns : rows) * stride + 4;
  const address = single ? workspace.allocateF32(count) : workspace.allocateF64(count);
  const values = single ? workspace.f32(address, count) : workspace.f64(address, count);
  for (let i = 0; i < count; i++) values[i] = ((Math.imul(i + address, 0x9e3779b1) >>> 12) % 19) - 9;
  const index = (i, j) => (transposed ? j * stride + i : i * stride + j);
  return { address, stride, values, index, at: (i, j) => values[index(i, j)] };
}

/** Checks all of C's storage, so that a write outside the wanted entries fails too. */
function expectProduct({ m, n, k, alpha, beta, a, b, c, lower = false }, run) {
  const expected = c.values.slice();
  for (let i = 0; i < m; i++) {
    for (let j = 0; j < (lower ? Math.min(n, i + 1) : n); j++) {
      let sum = 0;
      for (let p = 0; p < k; p++) sum += a.at(i, p) * b.at(p, j);
      expected[c.index(i, j)] = alpha * sum + beta * c.at(i, j);
      if (beta === 0) c.values[c.index(i, j)] = Number.NaN;
    }
  }
  run();
  expect(expected.findIndex((value, i) => value !== c.values[i])).toBe(-1);
  workspace.release(base);
}

describe.each([
  ["gemm", false],
  ["gemmF32", true],
])("%s", (name, single) => {
  function check(transposeA, transposeB, m, n, k, pad, alpha, beta) {
    const a = matrix(m, k, pad, { transposed: transposeA });
    const b = matrix(k, n, pad, { transposed: transposeB, single });
    const c = matrix(m, n, pad);
    expectProduct({ m, n, k, alpha, beta, a, b, c }, () =>
      kernels[name](
        transposeA,
        transposeB,
        m,
        n,
        k,
        alpha,
        a.address,
        a.stride,
        b.address,
        b.stride,
        beta,
        c.address,
        c.stride,
      ),
    );
  }

  test("matches plain loops at ragged sizes", () => {
    fc.assert(
      fc.property(fc.boolean(), fc.boolean(), size, size, size, padding, factor, factor, check),
      settings,
    );
  });

  test("matches plain loops across cache blocks", () => {
    check(false, true, 133, 7, 515, 1, -1, 0.5);
    check(true, false, 6, 1031, 259, 0, 0.5, 0);
    check(false, false, 261, 517, 3, 2, 1, 1);
  });
});

describe.each([
  ["updateLower", true],
  ["updateLowerRowMajor", false],
])("%s", (name, columnMajor) => {
  function check(m, n, k, pad) {
    const a = matrix(m, k, pad, { transposed: columnMajor });
    const b = matrix(k, n, pad, { transposed: !columnMajor });
    const c = matrix(m, n, pad, { transposed: columnMajor });
    expectProduct({ m, n, k, alpha: -1, beta: 1, a, b, c, lower: true }, () =>
      kernels[name](m, n, k, a.address, a.stride, b.address, b.stride, c.address, c.stride),
    );
  }

  test("changes the lower trapezoid and nothing else", () => {
    fc.assert(fc.property(size, size, size, padding, check), settings);
    check(701, 643, 3, 1);
    check(35, 35, 300, 0);
  });
});

test.each([
  ["gemv", false, false],
  ["gemvF32", true, false],
  ["gemvTransposed", false, true],
  ["gemvTransposedF32", true, true],
])("%s matches plain loops", (name, single, transposed) => {
  function check(m, k, pad, alpha, beta) {
    const a = matrix(m, k, pad, { single, transposed });
    const b = matrix(k, 1, 0);
    const c = matrix(m, 1, 0);
    const [rows, columns] = transposed ? [k, m] : [m, k];
    expectProduct({ m, n: 1, k, alpha, beta, a, b, c }, () =>
      kernels[name](rows, columns, alpha, a.address, a.stride, b.address, beta, c.address),
    );
  }
  fc.assert(fc.property(size, size, padding, factor, factor, check), settings);
});

test("float32 weights are summed in float64", () => {
  const weights = workspace.allocateF32(4);
  const [x, y] = [workspace.allocateF64(4), workspace.allocateF64(3)];
  workspace.f32(weights, 4).set([1, 2 ** -40, 2 ** -41, 1]);
  workspace.f64(x, 4).set([1, 1, 1, 2 ** -42]);
  kernels.gemvF32(1, 4, 1, weights, 4, x, 0, y);
  kernels.gemvTransposedF32(4, 1, 1, weights, 1, x, 0, y + 8);
  kernels.gemmF32(false, true, 1, 1, 4, 1, x, 4, weights, 4, 0, y + 16, 1);
  expect([...workspace.f64(y, 3)]).toEqual(Array(3).fill(1 + 7 * 2 ** -42));
});

test.each([0, 1, 6, 8195])("adamStep follows the formula for %i parameters", (count) => {
  const blocks = Array.from({ length: 4 }, () => matrix(1, count, 0));
  const [parameters, gradient, mean, square] = blocks.map((block) => block.values);
  square.set(square.map(Math.abs));
  const expected = [parameters.slice(), mean.slice(), square.slice()];
  for (let i = 0; i < count; i++) {
    expected[1][i] = 0.75 * mean[i] + 0.25 * gradient[i];
    expected[2][i] = 0.875 * square[i] + 0.125 * gradient[i] ** 2;
    expected[0][i] = 0.99 * parameters[i] - 0.01 * (expected[1][i] / (Math.sqrt(expected[2][i]) + 1e-8));
  }
  kernels.adamStep(count, ...blocks.map((block) => block.address), 0.01, 0.75, 0.875, 1e-8, 0.99);
  expect([parameters, mean, square]).toEqual(expected);
});

test.each([0, 1, 4, 7])("axpy changes exactly %i entries", (count) => {
  const workspace = new Workspace({ reserve: 256 });
  const [x, y] = [workspace.allocateF64(8), workspace.allocateF64(8)];
  workspace.f64(x, 8).set([1, 2, 3, 4, 5, 6, 7, 8]);
  workspace.f64(y, 8).fill(10);
  workspace.kernels.axpy(count, 2, x, y);
  expect([...workspace.f64(y, 8)]).toEqual([12, 14, 16, 18, 20, 22, 24, 26].fill(10, count));
});
