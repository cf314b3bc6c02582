/** A workspace could not get the memory that was asked of it. */
export class WorkspaceLimitError extends RangeError {
  override readonly name = "WorkspaceLimitError";
  readonly requestedBytes: number;

  constructor(requestedBytes: number, reason: string, options?: ErrorOptions) {
    super(`Dense matrices need ${(requestedBytes / 2 ** 30).toFixed(2)} GiB, but ${reason}`, options);
    this.requestedBytes = requestedBytes;
  }
}
