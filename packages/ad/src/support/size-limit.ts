const MOST_ENTRIES = 250_000_000;

/** The derivatives have more nonzeros than can be stored. */
export class SizeLimitError extends RangeError {
  override readonly name = "SizeLimitError";
  readonly part: "Jacobian" | "Hessian";
  readonly limit = MOST_ENTRIES;

  constructor(part: "Jacobian" | "Hessian") {
    super(
      `The ${part} needs more than ${MOST_ENTRIES} entries. ` +
        "Give subexpressions that depend on very many variables a variable and a row of their own.",
    );
    this.part = part;
  }
}

export function checkSize(part: SizeLimitError["part"], entries: number): void {
  if (entries > MOST_ENTRIES) throw new SizeLimitError(part);
}
