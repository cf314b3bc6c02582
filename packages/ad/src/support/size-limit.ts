import { MOST_ENTRIES } from "../engine/protocol.ts";

/** The derivatives have more nonzeros than can be stored. */
export class SizeLimitError extends RangeError {
  override readonly name = "SizeLimitError";
  readonly part: "Jacobian" | "Hessian";
  readonly limit = MOST_ENTRIES;

  constructor(part: "Jacobian" | "Hessian") {
    super(
      `The ${part} needs more than ${MOST_ENTRIES} entries, or more memory than there is. ` +
        "Give subexpressions that depend on very many variables a variable and a row of their own.",
    );
    this.part = part;
  }
}
