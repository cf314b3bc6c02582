import { multiplyAdd } from "./arithmetic";

/**
 * A 4 × 4 tile of C = alpha·A·B + beta·C from packed panels. Eight sums, two of B and one of A fit the
 * fifteen vector registers that V8 allocates on x64; a larger tile spills.
 */
export function multiplyTile(
  depth: usize,
  alpha: f64,
  a: usize,
  b: usize,
  beta: f64,
  c: usize,
  rowBytes: usize,
): void {
  let left0 = f64x2.splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  const end = a + depth * 32;
  while (a < end) {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load64_splat(a);
    left0 = multiplyAdd(left0, factor, left);
    right0 = multiplyAdd(right0, factor, right);
    factor = v128.load64_splat(a, 8);
    left1 = multiplyAdd(left1, factor, left);
    right1 = multiplyAdd(right1, factor, right);
    factor = v128.load64_splat(a, 16);
    left2 = multiplyAdd(left2, factor, left);
    right2 = multiplyAdd(right2, factor, right);
    factor = v128.load64_splat(a, 24);
    left3 = multiplyAdd(left3, factor, left);
    right3 = multiplyAdd(right3, factor, right);
    a += 32;
    b += 32;
  }
  const scale = f64x2.splat(alpha);
  const row1 = c + rowBytes;
  const row2 = row1 + rowBytes;
  const row3 = row2 + rowBytes;
  if (beta === 0) {
    v128.store(c, f64x2.mul(scale, left0));
    v128.store(c, f64x2.mul(scale, right0), 16);
    v128.store(row1, f64x2.mul(scale, left1));
    v128.store(row1, f64x2.mul(scale, right1), 16);
    v128.store(row2, f64x2.mul(scale, left2));
    v128.store(row2, f64x2.mul(scale, right2), 16);
    v128.store(row3, f64x2.mul(scale, left3));
    v128.store(row3, f64x2.mul(scale, right3), 16);
    return;
  }
  const keep = f64x2.splat(beta);
  blend(c, keep, scale, left0);
  blend(c + 16, keep, scale, right0);
  blend(row1, keep, scale, left1);
  blend(row1 + 16, keep, scale, right1);
  blend(row2, keep, scale, left2);
  blend(row2 + 16, keep, scale, right2);
  blend(row3, keep, scale, left3);
  blend(row3 + 16, keep, scale, right3);
}

function blend(target: usize, keep: v128, scale: v128, sum: v128): void {
  v128.store(target, f64x2.add(f64x2.mul(keep, v128.load(target)), f64x2.mul(scale, sum)));
}
