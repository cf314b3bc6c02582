export function axpy(count: i32, alpha: f64, x: usize, y: usize): void {
  const alphas = f64x2.splat(alpha);
  const pairBytes = ((count & ~1) as usize) << 3;
  for (let offset: usize = 0; offset < pairBytes; offset += 16) {
    v128.store(y + offset, f64x2.add(v128.load(y + offset), f64x2.mul(alphas, v128.load(x + offset))));
  }
  if (count & 1) store<f64>(y + pairBytes, load<f64>(y + pairBytes) + alpha * load<f64>(x + pairBytes));
}
