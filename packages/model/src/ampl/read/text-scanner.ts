import { InputError } from "@nadir/files";
import { DecimalReader } from "@nadir/files/internal";
import { CUT_SHORT, END, type Scanner } from "./scanner.ts";

const [TAB, NEWLINE, SPACE, HASH, ZERO] = [9, 10, 32, 35, 48];
const LONGEST_SHOWN = 30;
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const INFINITE = /^[-+]?inf(inity)?$/i;

export class TextScanner implements Scanner {
  readonly size: number;
  readonly #text: string;
  readonly #file: string | undefined;
  readonly #decimals = new DecimalReader();
  #at = 0;

  constructor(text: string, file: string | undefined) {
    // The last newline stops every loop within a line.
    this.#text = text.endsWith("\n") ? text : `${text}\n`;
    this.size = this.#text.length;
    this.#file = file;
  }

  nextRecord(): void {
    const text = this.#text;
    const next = this.#at + 1;
    if (next < this.size && text.charCodeAt(next - 1) === NEWLINE && text.charCodeAt(next) > HASH) {
      this.#at = next;
      return;
    }
    if (this.#at > 0 && this.hasMoreOnLine()) this.#failOnWord("the end of the line");
    while (this.#at < this.size && !this.hasMoreOnLine()) this.#at = text.indexOf("\n", this.#at) + 1;
  }

  key(): number {
    this.nextRecord();
    return this.#at < this.size ? this.#text.charCodeAt(this.#at++) : END;
  }

  /** Skips blanks, and tells whether anything but a comment follows them. */
  hasMoreOnLine(): boolean {
    if (this.#at >= this.size) return false;
    let code = this.#text.charCodeAt(this.#at);
    while (code === SPACE || code === TAB) code = this.#text.charCodeAt(++this.#at);
    return code !== NEWLINE && code !== HASH;
  }

  integer(): number {
    const text = this.#text;
    let at = this.#at;
    let code = text.charCodeAt(at);
    if (code === SPACE) code = text.charCodeAt(++at);
    const first = at;
    let value = 0;
    for (; code >= ZERO && code <= ZERO + 9; code = text.charCodeAt(++at)) value = value * 10 + code - ZERO;
    if (at === first || code > HASH) return Number(this.#word(/^[-+]?\d+$/, "a whole number"));
    this.#at = at;
    return value;
  }

  shortInteger(): number {
    return this.integer();
  }

  real(): number {
    const text = this.#text;
    const value = this.#decimals.read(text, text.charCodeAt(this.#at) === SPACE ? this.#at + 1 : this.#at);
    const { end } = this.#decimals;
    if (Number.isNaN(value) || text.charCodeAt(end) > HASH) return this.#unusualReal();
    this.#at = end;
    return value;
  }

  name(): string {
    return this.#word(/./, "a name");
  }

  fail(reason: string): never {
    let line = 1;
    const end = Math.min(this.#at, this.size - 1);
    for (let at = this.#text.indexOf("\n"); at < end; at = this.#text.indexOf("\n", at + 1)) line++;
    throw new InputError({ file: this.#file, line, reason });
  }

  #unusualReal(): number {
    const word = this.#peekWord();
    if (!INFINITE.test(word)) return Number(this.#word(DECIMAL, "a number"));
    this.#at += word.length;
    return word[0] === "-" ? -Infinity : Infinity;
  }

  #word(form: RegExp, expected: string): string {
    const word = this.#peekWord();
    if (!form.test(word)) this.#failOnWord(expected);
    this.#at += word.length;
    return word;
  }

  #peekWord(): string {
    if (!this.hasMoreOnLine()) return "";
    let end = this.#at + 1;
    while (this.#text.charCodeAt(end) > HASH) end++;
    return this.#text.slice(this.#at, end);
  }

  #failOnWord(expected: string): never {
    const word = this.#peekWord().slice(0, LONGEST_SHOWN);
    if (word !== "") this.fail(`expected ${expected}, not "${word}"`);
    return this.fail(this.#at >= this.size - 1 ? CUT_SHORT : `expected ${expected} before the line's end`);
  }
}
