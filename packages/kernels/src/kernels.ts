/** C = alpha·op(A)·op(B) + beta·C, row-major, where op(A) is m × k and op(B) is k × n. */
export type MatrixProduct = (
  transposeA: boolean,
  transposeB: boolean,
  m: number,
  n: number,
  k: number,
  alpha: number,
  a: number,
  lda: number,
  b: number,
  ldb: number,
  beta: number,
  c: number,
  ldc: number,
) => void;

/** C[i, j] −= Σ A[i, p]·B[j, p] for i ≥ j only, where C is m × n, A is m × k and B is n × k. */
export type LowerUpdate = (
  m: number,
  n: number,
  k: number,
  a: number,
  lda: number,
  b: number,
  ldb: number,
  c: number,
  ldc: number,
) => void;

/** y = alpha·op(A)·x + beta·y, where the stored A is m × n and row-major. */
export type VectorProduct = (
  m: number,
  n: number,
  alpha: number,
  a: number,
  lda: number,
  x: number,
  beta: number,
  y: number,
) => void;

/** Operands are byte addresses in the workspace; leading dimensions count elements. */
export interface Kernels {
  /** y += α·x */
  axpy(count: number, alpha: number, x: number, y: number): void;
  readonly gemm: MatrixProduct;
  /** B is float32; sums are float64. */
  readonly gemmF32: MatrixProduct;
  /** All three matrices are column-major. */
  readonly updateLower: LowerUpdate;
  readonly updateLowerRowMajor: LowerUpdate;
  readonly gemv: VectorProduct;
  readonly gemvTransposed: VectorProduct;
  /** A is float32; sums are float64. */
  readonly gemvF32: VectorProduct;
  /** A is float32; sums are float64. */
  readonly gemvTransposedF32: VectorProduct;
  /** Updates both moments, then sets parameters = shrink·parameters − rate·mean / (√square + epsilon). */
  readonly adamStep: (
    count: number,
    parameters: number,
    gradient: number,
    mean: number,
    square: number,
    rate: number,
    beta1: number,
    beta2: number,
    epsilon: number,
    shrink: number,
  ) => void;
}
