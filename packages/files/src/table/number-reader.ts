import { InputError, type InputErrorDetails } from "../input-error.ts";
import { quote } from "../quote.ts";

type Location = Omit<InputErrorDetails, "reason">;

const NUMBER = /^[+\-−]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const COULD_BE_THOUSANDS = /^[+\-−]?[1-9]\d{0,2}[.,]\d{3}$/;

export function isNumber(cell: string): boolean {
  return NUMBER.test(cell);
}

/** Reads the numbers of one file, which must all have the same decimal mark. */
export class NumberReader {
  readonly #usualMark: string;
  #first: { readonly mark: string; readonly cell: string; readonly location: Location } | undefined;
  #markIsCertain = false;

  constructor(separator: string) {
    this.#usualMark = separator === ";" ? "," : ".";
  }

  read(cell: string, locate: () => Location): number {
    if (cell === "") throw new InputError({ ...locate(), reason: "the cell is empty" });
    const value = isNumber(cell) ? Number(cell.replace(",", ".").replace("−", "-")) : Number.NaN;
    if (!Number.isFinite(value)) {
      throw new InputError({
        ...locate(),
        reason: `${quote(cell)} is not a finite number in plain digits, such as -1200.75`,
      });
    }
    const mark = cell.includes(".") ? "." : cell.includes(",") ? "," : undefined;
    if (mark === undefined) return value;
    this.#first ??= { mark, cell, location: locate() };
    if (mark !== this.#first.mark) {
      const other = `${quote(this.#first.cell)} on line ${this.#first.location.line}`;
      throw new InputError({
        ...locate(),
        reason: `${quote(cell)} and ${other} differ in their mark; use one decimal mark and no thousands separators`,
      });
    }
    this.#markIsCertain ||= mark === this.#usualMark || !COULD_BE_THOUSANDS.test(cell);
    return value;
  }

  /** Call after the last cell, since any cell may settle what the mark means. */
  rejectAmbiguity(): void {
    if (this.#first === undefined || this.#markIsCertain) return;
    throw new InputError({
      ...this.#first.location,
      reason: `${quote(this.#first.cell)} could hold decimals or thousands; write decimals with "${this.#usualMark}" and no thousands separators`,
    });
  }
}
