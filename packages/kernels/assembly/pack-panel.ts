import { loadPair } from "./arithmetic";

/**
 * Interleaves up to four lines (rows of A or columns of B) as f64: target[4·p + line]. Steps are in bytes, and
 * one of them is the element size. Missing lines repeat the last; their products are never stored.
 */
function packPanel<T>(
  lines: usize,
  depth: usize,
  source: usize,
  lineStep: usize,
  depthStep: usize,
  target: usize,
): void {
  const end = target + depth * 32;
  if (lines === 4 && lineStep === sizeof<T>()) {
    for (; target < end; target += 32) {
      v128.store(target, loadPair<T>(source));
      v128.store(target, loadPair<T>(source + 2 * sizeof<T>()), 16);
      source += depthStep;
    }
    return;
  }
  const offset1 = min<usize>(1, lines - 1) * lineStep;
  const offset2 = min<usize>(2, lines - 1) * lineStep;
  const offset3 = (lines - 1) * lineStep;
  if (depthStep === sizeof<T>()) {
    for (; target + 64 <= end; target += 64) {
      const line0 = loadPair<T>(source);
      const line1 = loadPair<T>(source + offset1);
      const line2 = loadPair<T>(source + offset2);
      const line3 = loadPair<T>(source + offset3);
      v128.store(target, v128.shuffle<f64>(line0, line1, 0, 2));
      v128.store(target, v128.shuffle<f64>(line2, line3, 0, 2), 16);
      v128.store(target, v128.shuffle<f64>(line0, line1, 1, 3), 32);
      v128.store(target, v128.shuffle<f64>(line2, line3, 1, 3), 48);
      source += 2 * sizeof<T>();
    }
  }
  for (; target < end; target += 32) {
    store<f64>(target, f64(load<T>(source)));
    store<f64>(target, f64(load<T>(source + offset1)), 8);
    store<f64>(target, f64(load<T>(source + offset2)), 16);
    store<f64>(target, f64(load<T>(source + offset3)), 24);
    source += depthStep;
  }
}

export function packPanelF64(
  lines: usize,
  depth: usize,
  source: usize,
  lineStep: usize,
  depthStep: usize,
  target: usize,
): void {
  packPanel<f64>(lines, depth, source, lineStep, depthStep, target);
}

export function packPanelF32(
  lines: usize,
  depth: usize,
  source: usize,
  lineStep: usize,
  depthStep: usize,
  target: usize,
): void {
  packPanel<f32>(lines, depth, source, lineStep, depthStep, target);
}
