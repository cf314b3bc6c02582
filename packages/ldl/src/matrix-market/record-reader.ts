import { decodeText, InputError } from "@nadir/files";
import { quote } from "@nadir/files/internal";

/** How to read a Matrix Market file. */
export interface ParseOptions {
  /** Names the file in errors. */
  readonly file?: string | undefined;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?$/i;

/** Reads a Matrix Market file: its banner at once, and then line by line, passing over comments and blanks. */
export class RecordReader {
  readonly field: string;
  readonly symmetry: string;
  /** The line last read, counted from 1. */
  line = 0;
  readonly #text: string;
  readonly #file: string | undefined;
  #position = 0;

  constructor(content: Uint8Array | string, layout: "coordinate" | "array", { file }: ParseOptions) {
    this.#file = file;
    this.#text = decodeText(content, { file });
    const [banner, object, ...kind] = (this.#nextLine() ?? "").toLowerCase().split(/\s+/);
    if (!/^%%?matrixmarket$/.test(banner) || object !== "matrix" || kind.length !== 3) {
      this.fail(`expected a banner such as "%%MatrixMarket matrix ${layout} real general"`);
    }
    [, this.field, this.symmetry] = kind;
    this.#require("format", kind[0], [layout]);
    const isSparse = layout === "coordinate";
    this.#require("field", this.field, ["real", "double", "integer", ...(isSparse ? ["pattern"] : [])]);
    this.#require("symmetry", this.symmetry, isSparse ? ["symmetric", "general"] : ["general"]);
  }

  fail(reason: string, line = this.line): never {
    throw new InputError({ file: this.#file, line: Math.max(1, line), reason });
  }

  /** The words of the next line, one for each name. */
  record(names: readonly string[]): string[] {
    const words = this.#nextData()?.split(/\s+/);
    if (words?.length === names.length) return words;
    const found = words ? `the line has ${words.length} field(s)` : "the file ends";
    return this.fail(`expected "${names.join(" ")}", but ${found}`);
  }

  /** Keeps a false count from claiming memory: every entry takes at least two characters. */
  expectRoomFor(entryCount: number): void {
    if (2 * entryCount > this.#text.length) this.fail(`the file is too short for ${entryCount} entries`);
  }

  expectEnd(entryCount: number): void {
    if (this.#nextData() !== undefined) this.fail(`there are more than the ${entryCount} declared entries`);
  }

  whole(word: string, name: string, lowest: number, highest: number): number {
    const value = /^\+?\d+$/.test(word) ? Number(word) : Number.NaN;
    if (value >= lowest && value <= highest) return value;
    return this.fail(`the ${name} is ${quote(word)}, not a whole number from ${lowest} to ${highest}`);
  }

  /** Fortran's 1D+00 is read too. */
  real(word: string): number {
    const value = DECIMAL.test(word) ? Number(word.replace(/d/i, "e")) : Number.NaN;
    return Number.isFinite(value) ? value : this.fail(`the value is ${quote(word)}, not a finite number`);
  }

  #require(name: string, word: string, allowed: readonly string[]): void {
    if (!allowed.includes(word))
      this.fail(`the ${name} is ${quote(word)}, but must be ${allowed.join(" or ")}`);
  }

  #nextData(): string | undefined {
    let line = this.#nextLine();
    while (line?.startsWith("%")) line = this.#nextLine();
    return line;
  }

  #nextLine(): string | undefined {
    const text = this.#text;
    while (this.#position < text.length) {
      const newline = text.indexOf("\n", this.#position);
      const end = newline < 0 ? text.length : newline;
      const line = text.slice(this.#position, end).trim();
      this.#position = end + 1;
      this.line++;
      if (line !== "") return line;
    }
    return undefined;
  }
}
