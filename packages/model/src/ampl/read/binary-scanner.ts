import { InputError } from "@nadir/files";
import { CUT_SHORT, END, readCount, type Scanner } from "./scanner.ts";

interface BinaryLayout {
  readonly file: string | undefined;
  /** Where the header's text ends. */
  readonly start: number;
  readonly isLittleEndian: boolean;
}

export class BinaryScanner implements Scanner {
  readonly size: number;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  readonly #file: string | undefined;
  readonly #isLittleEndian: boolean;
  #at: number;

  constructor(bytes: Uint8Array, { file, start, isLittleEndian }: BinaryLayout) {
    this.size = bytes.length;
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#file = file;
    this.#isLittleEndian = isLittleEndian;
    this.#at = start;
  }

  nextRecord(): void {
    // Binary records have nothing between them.
  }

  key(): number {
    return this.#at < this.size ? this.#bytes[this.#at++] : END;
  }

  integer(): number {
    return this.#view.getInt32(this.#take(4), this.#isLittleEndian);
  }

  shortInteger(): number {
    return this.#view.getInt16(this.#take(2), this.#isLittleEndian);
  }

  real(): number {
    const value = this.#view.getFloat64(this.#take(8), this.#isLittleEndian);
    if (Number.isNaN(value)) this.fail("expected a number, not NaN");
    return value;
  }

  name(): string {
    const start = this.#take(readCount(this));
    return new TextDecoder().decode(this.#bytes.subarray(start, this.#at));
  }

  fail(reason: string): never {
    throw new InputError({ file: this.#file, place: `byte ${this.#at}`, reason });
  }

  #take(length: number): number {
    const start = this.#at;
    if (start + length > this.size) this.fail(CUT_SHORT);
    this.#at += length;
    return start;
  }
}
