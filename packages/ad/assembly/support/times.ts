/** A product in which zero wins over NaN and infinity: what has no influence passes on no fault. */
export function times(a: f64, b: f64): f64 {
  return a === 0 || b === 0 ? 0 : a * b;
}
