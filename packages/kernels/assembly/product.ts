// A dense product, cut into strips of its result. An entry's sum is the same in any strip, so threads change no bit.
import { SHARED_WORK } from "../src/shared-work";
import { gemm, gemmF32, updateLower, updateLowerRowMajor } from "./gemm";
import { gemv, gemvF32, gemvTransposed, gemvTransposedF32 } from "./gemv";
import { shareOut } from "./team";

export const GENERAL = 0;
export const LOWER_BY_COLUMNS = 1;
export const LOWER_BY_ROWS = 2;
export const VECTOR = 3;

/** Each strip packs one operand anew, so narrow ones waste work. Wide ones leave threads idle at the end. */
const NARROWEST_STRIP = 24;
const WIDEST_STRIP = 256;
const STRIPS_PER_THREAD = 3;

/** C from op(A) and op(B), which are m × k and k × n. */
@unmanaged
export class Product {
  threads: i32;
  m: i32;
  n: i32;
  k: i32;
  a: usize;
  lda: usize;
  b: usize;
  ldb: usize;
  c: usize;
  ldc: usize;
  alpha: f64;
  beta: f64;
  /** Of an entry of the operand that may be float32. */
  weightBytes: usize;
  stripWidth: i32;
  transposeA: bool;
  transposeB: bool;

  setOperands(a: usize, lda: usize, b: usize, ldb: usize, c: usize, ldc: usize): void {
    this.a = a;
    this.lda = lda;
    this.b = b;
    this.ldb = ldb;
    this.c = c;
    this.ldc = ldc;
  }

  setForm(transposeA: bool, transposeB: bool, alpha: f64, beta: f64, weightBytes: usize): void {
    this.transposeA = transposeA;
    this.transposeB = transposeB;
    this.alpha = alpha;
    this.beta = beta;
    this.weightBytes = weightBytes;
  }

  run(kind: i32, m: i32, n: i32, k: i32): void {
    this.m = m;
    this.n = n;
    this.k = k;
    const length = kind === GENERAL || kind === VECTOR ? max(m, n) : n;
    if (this.threads === 1 || length <= NARROWEST_STRIP || (m as f64) * n * k < SHARED_WORK) {
      this.stripWidth = length;
      this.runStrip(kind, 0);
      return;
    }
    // A multiple of four, so that only the last strip has the kernels' leftover rows and columns.
    const even = (length / (STRIPS_PER_THREAD * this.threads) + 4) & ~3;
    const width = max(kind === VECTOR ? even : min(even, WIDEST_STRIP), NARROWEST_STRIP);
    this.stripWidth = width;
    shareOut(kind, changetype<usize>(this), (length + width - 1) / width);
  }

  runStrip(kind: i32, strip: i32): void {
    const first = strip * this.stripWidth;
    if (kind === VECTOR) this.multiplyVector(first);
    else if (kind !== GENERAL) this.updateColumns(kind, first);
    else if (this.m >= this.n) this.multiplyBlock(first, min(this.stripWidth, this.m - first), 0, this.n);
    else this.multiplyBlock(0, this.m, first, min(this.stripWidth, this.n - first));
  }

  multiplyBlock(row: i32, rows: i32, column: i32, columns: i32): void {
    const flipA = this.transposeA;
    const flipB = this.transposeB;
    const lda = this.lda;
    const ldb = this.ldb;
    const ldc = this.ldc;
    const a = this.a + (flipA ? 1 : lda) * row * 8;
    const b = this.b + (flipB ? ldb : 1) * column * this.weightBytes;
    const c = this.c + (ldc * row + column) * 8;
    if (this.weightBytes === 4)
      gemmF32(flipA, flipB, rows, columns, this.k, this.alpha, a, lda, b, ldb, this.beta, c, ldc);
    else gemm(flipA, flipB, rows, columns, this.k, this.alpha, a, lda, b, ldb, this.beta, c, ldc);
  }

  updateColumns(kind: i32, first: i32): void {
    const byRows = kind === LOWER_BY_ROWS;
    const rows = this.m - first;
    const columns = min(this.stripWidth, this.n - first);
    const a = this.a + (byRows ? this.lda : 1) * first * 8;
    const b = this.b + (byRows ? this.ldb : 1) * first * 8;
    const c = this.c + (this.ldc + 1) * first * 8;
    if (byRows) updateLowerRowMajor(rows, columns, this.k, a, this.lda, b, this.ldb, c, this.ldc);
    else updateLower(rows, columns, this.k, a, this.lda, b, this.ldb, c, this.ldc);
  }

  multiplyVector(first: i32): void {
    const count = min(this.stripWidth, this.m - first);
    const lda = this.lda;
    const a = this.a + (this.transposeA ? 1 : lda) * first * this.weightBytes;
    const y = this.c + (first as usize) * 8;
    const single = this.weightBytes === 4;
    if (this.transposeA) {
      if (single) gemvTransposedF32(this.k, count, this.alpha, a, lda, this.b, this.beta, y);
      else gemvTransposed(this.k, count, this.alpha, a, lda, this.b, this.beta, y);
    } else if (single) gemvF32(count, this.k, this.alpha, a, lda, this.b, this.beta, y);
    else gemv(count, this.k, this.alpha, a, lda, this.b, this.beta, y);
  }
}
