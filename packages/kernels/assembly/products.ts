// The products as a workspace exports them. Each states its operands in the one record that every thread reads.
import { create } from "./heap";
import { GENERAL, LOWER_BY_COLUMNS, LOWER_BY_ROWS, Product, VECTOR } from "./product";
import { makeRoomForThreads } from "./team";

let product = changetype<Product>(0);

/** Call it before the first allocation. */
export function prepareProducts(threads: i32): void {
  makeRoomForThreads(threads);
  product = create<Product>();
  product.threads = threads;
}

export function runPart(kind: i32, job: usize, part: i32): void {
  changetype<Product>(job).runStrip(kind, part);
}

export function gemm(
  transposeA: bool,
  transposeB: bool,
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  lda: usize,
  b: usize,
  ldb: usize,
  beta: f64,
  c: usize,
  ldc: usize,
): void {
  product.setOperands(a, lda, b, ldb, c, ldc);
  product.setForm(transposeA, transposeB, alpha, beta, 8);
  product.run(GENERAL, m, n, k);
}

export function gemmF32(
  transposeA: bool,
  transposeB: bool,
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  lda: usize,
  b: usize,
  ldb: usize,
  beta: f64,
  c: usize,
  ldc: usize,
): void {
  product.setOperands(a, lda, b, ldb, c, ldc);
  product.setForm(transposeA, transposeB, alpha, beta, 4);
  product.run(GENERAL, m, n, k);
}

export function updateLower(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  lda: usize,
  b: usize,
  ldb: usize,
  c: usize,
  ldc: usize,
): void {
  product.setOperands(a, lda, b, ldb, c, ldc);
  product.run(LOWER_BY_COLUMNS, m, min(m, n), k);
}

export function updateLowerRowMajor(
  m: i32,
  n: i32,
  k: i32,
  a: usize,
  lda: usize,
  b: usize,
  ldb: usize,
  c: usize,
  ldc: usize,
): void {
  product.setOperands(a, lda, b, ldb, c, ldc);
  product.run(LOWER_BY_ROWS, m, min(m, n), k);
}

export function gemv(m: i32, n: i32, alpha: f64, a: usize, lda: usize, x: usize, beta: f64, y: usize): void {
  product.setOperands(a, lda, x, 1, y, 1);
  product.setForm(false, false, alpha, beta, 8);
  product.run(VECTOR, m, 1, n);
}

export function gemvF32(
  m: i32,
  n: i32,
  alpha: f64,
  a: usize,
  lda: usize,
  x: usize,
  beta: f64,
  y: usize,
): void {
  product.setOperands(a, lda, x, 1, y, 1);
  product.setForm(false, false, alpha, beta, 4);
  product.run(VECTOR, m, 1, n);
}

export function gemvTransposed(
  m: i32,
  n: i32,
  alpha: f64,
  a: usize,
  lda: usize,
  x: usize,
  beta: f64,
  y: usize,
): void {
  product.setOperands(a, lda, x, 1, y, 1);
  product.setForm(true, false, alpha, beta, 8);
  product.run(VECTOR, n, 1, m);
}

export function gemvTransposedF32(
  m: i32,
  n: i32,
  alpha: f64,
  a: usize,
  lda: usize,
  x: usize,
  beta: f64,
  y: usize,
): void {
  product.setOperands(a, lda, x, 1, y, 1);
  product.setForm(true, false, alpha, beta, 4);
  product.run(VECTOR, n, 1, m);
}
