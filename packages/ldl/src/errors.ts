/** A pattern, value, vector or option that cannot be used. */
export class MatrixInputError extends Error {
  override readonly name = "MatrixInputError";
  /** The argument or field at fault, such as "rows" or "values". */
  readonly field: string;
  readonly reason: string;
  /** The zero-based place in that argument, if it is an array and one element is at fault. */
  readonly index: number | undefined;

  constructor(field: string, reason: string, index?: number) {
    super(`${field}${index === undefined ? "" : `[${index}]`} ${reason}`);
    this.field = field;
    this.reason = reason;
    this.index = index;
  }
}

/** A solve was asked of a matrix that is singular to working precision. */
export class SingularMatrixError extends Error {
  override readonly name = "SingularMatrixError";
  /** The zero pivots found. It is 0 when there were none and the solution overflowed. */
  readonly zeroPivots: number;

  constructor(
    zeroPivots: number,
    evidence = zeroPivots > 0 ? `its nullity is ${zeroPivots}` : "the solution overflows",
  ) {
    super(`The matrix is singular to working precision: ${evidence}`);
    this.zeroPivots = zeroPivots;
  }
}

/** The matrix and its factor do not fit in a WebAssembly memory. */
export class FactorTooLargeError extends Error {
  override readonly name = "FactorTooLargeError";
  readonly requestedBytes: number;

  constructor(requestedBytes: number) {
    const gibibytes = (requestedBytes / 2 ** 30).toFixed(1);
    super(`The factorization needs at least ${gibibytes} GiB, which could not be had (the limit is 4 GiB)`);
    this.requestedBytes = requestedBytes;
  }
}
