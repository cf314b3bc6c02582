import { accumulate, loadPair, multiplyAdd } from "./arithmetic";

/** y[i] = alpha·(row i)·x + beta·y[i] for up to four rows. Missing rows repeat the last and are not stored. */
function dotFourRows<T>(
  rows: usize,
  columns: usize,
  alpha: f64,
  a: usize,
  rowBytes: usize,
  x: usize,
  beta: f64,
  y: usize,
): void {
  const offset1 = min<usize>(1, rows - 1) * rowBytes;
  const offset2 = min<usize>(2, rows - 1) * rowBytes;
  const offset3 = (rows - 1) * rowBytes;
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (let pairs = columns >> 1; pairs > 0; pairs--) {
    const pair = v128.load(x);
    sum0 = multiplyAdd(sum0, pair, loadPair<T>(a));
    sum1 = multiplyAdd(sum1, pair, loadPair<T>(a + offset1));
    sum2 = multiplyAdd(sum2, pair, loadPair<T>(a + offset2));
    sum3 = multiplyAdd(sum3, pair, loadPair<T>(a + offset3));
    x += 16;
    a += 2 * sizeof<T>();
  }
  const odd = (columns & 1) !== 0;
  accumulate(y, alpha * finishDot<T>(sum0, odd, a, x), beta);
  if (rows > 1) accumulate(y + 8, alpha * finishDot<T>(sum1, odd, a + offset1, x), beta);
  if (rows > 2) accumulate(y + 16, alpha * finishDot<T>(sum2, odd, a + offset2, x), beta);
  if (rows > 3) accumulate(y + 24, alpha * finishDot<T>(sum3, odd, a + offset3, x), beta);
}

function finishDot<T>(sum: v128, odd: bool, a: usize, x: usize): f64 {
  const total = f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
  return odd ? total + f64(load<T>(a)) * load<f64>(x) : total;
}

/** y += alpha·Σ x[i]·(row i), for exactly four rows. */
function addFourRows<T>(columns: usize, alpha: f64, a: usize, rowBytes: usize, x: usize, y: usize): void {
  const scale = f64x2.splat(alpha);
  const factor0 = f64x2.mul(scale, v128.load64_splat(x));
  const factor1 = f64x2.mul(scale, v128.load64_splat(x, 8));
  const factor2 = f64x2.mul(scale, v128.load64_splat(x, 16));
  const factor3 = f64x2.mul(scale, v128.load64_splat(x, 24));
  const offset2 = rowBytes * 2;
  const offset3 = rowBytes * 3;
  for (let pairs = columns >> 1; pairs > 0; pairs--) {
    let sum = multiplyAdd(v128.load(y), factor0, loadPair<T>(a));
    sum = multiplyAdd(sum, factor1, loadPair<T>(a + rowBytes));
    sum = multiplyAdd(sum, factor2, loadPair<T>(a + offset2));
    v128.store(y, multiplyAdd(sum, factor3, loadPair<T>(a + offset3)));
    y += 16;
    a += 2 * sizeof<T>();
  }
  if (columns & 1) {
    for (let row: usize = 0; row < 4; row++) {
      accumulate(y, alpha * load<f64>(x + row * 8) * f64(load<T>(a + row * rowBytes)), 1);
    }
  }
}

export function dotFourRowsF64(
  rows: usize,
  columns: usize,
  alpha: f64,
  a: usize,
  rowBytes: usize,
  x: usize,
  beta: f64,
  y: usize,
): void {
  dotFourRows<f64>(rows, columns, alpha, a, rowBytes, x, beta, y);
}

export function dotFourRowsF32(
  rows: usize,
  columns: usize,
  alpha: f64,
  a: usize,
  rowBytes: usize,
  x: usize,
  beta: f64,
  y: usize,
): void {
  dotFourRows<f32>(rows, columns, alpha, a, rowBytes, x, beta, y);
}

export function addFourRowsF64(
  columns: usize,
  alpha: f64,
  a: usize,
  rowBytes: usize,
  x: usize,
  y: usize,
): void {
  addFourRows<f64>(columns, alpha, a, rowBytes, x, y);
}

export function addFourRowsF32(
  columns: usize,
  alpha: f64,
  a: usize,
  rowBytes: usize,
  x: usize,
  y: usize,
): void {
  addFourRows<f32>(columns, alpha, a, rowBytes, x, y);
}
