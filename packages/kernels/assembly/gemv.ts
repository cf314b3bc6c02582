import { accumulate } from "./arithmetic";
import { addFourRowsF32, addFourRowsF64, dotFourRowsF32, dotFourRowsF64 } from "./row-kernels";

function multiplyVector<T>(
  m: usize,
  n: usize,
  alpha: f64,
  a: usize,
  lda: usize,
  x: usize,
  beta: f64,
  y: usize,
): void {
  const rowBytes = lda * sizeof<T>();
  for (let row: usize = 0; row < m; row += 4) {
    const rows = min<usize>(4, m - row);
    if (sizeof<T>() === 4) dotFourRowsF32(rows, n, alpha, a + row * rowBytes, rowBytes, x, beta, y + row * 8);
    else dotFourRowsF64(rows, n, alpha, a + row * rowBytes, rowBytes, x, beta, y + row * 8);
  }
}

function multiplyVectorTransposed<T>(
  m: usize,
  n: usize,
  alpha: f64,
  a: usize,
  lda: usize,
  x: usize,
  beta: f64,
  y: usize,
): void {
  const rowBytes = lda * sizeof<T>();
  if (beta !== 1) for (let column: usize = 0; column < n; column++) accumulate(y + column * 8, 0, beta);
  let row: usize = 0;
  for (; row + 4 <= m; row += 4) {
    if (sizeof<T>() === 4) addFourRowsF32(n, alpha, a + row * rowBytes, rowBytes, x + row * 8, y);
    else addFourRowsF64(n, alpha, a + row * rowBytes, rowBytes, x + row * 8, y);
  }
  for (; row < m; row++) {
    const factor = alpha * load<f64>(x + row * 8);
    for (let column: usize = 0; column < n; column++) {
      accumulate(y + column * 8, factor * f64(load<T>(a + row * rowBytes + column * sizeof<T>())), 1);
    }
  }
}

export function gemv(
  m: usize,
  n: usize,
  alpha: f64,
  a: usize,
  lda: usize,
  x: usize,
  beta: f64,
  y: usize,
): void {
  multiplyVector<f64>(m, n, alpha, a, lda, x, beta, y);
}

export function gemvF32(
  m: usize,
  n: usize,
  alpha: f64,
  a: usize,
  lda: usize,
  x: usize,
  beta: f64,
  y: usize,
): void {
  multiplyVector<f32>(m, n, alpha, a, lda, x, beta, y);
}

export function gemvTransposed(
  m: usize,
  n: usize,
  alpha: f64,
  a: usize,
  lda: usize,
  x: usize,
  beta: f64,
  y: usize,
): void {
  multiplyVectorTransposed<f64>(m, n, alpha, a, lda, x, beta, y);
}

export function gemvTransposedF32(
  m: usize,
  n: usize,
  alpha: f64,
  a: usize,
  lda: usize,
  x: usize,
  beta: f64,
  y: usize,
): void {
  multiplyVectorTransposed<f32>(m, n, alpha, a, lda, x, beta, y);
}
