/** The tokens of an .nl file, whose text and binary forms have one grammar. */
export interface Scanner {
  /** An upper bound on the number of tokens that the file can hold. */
  readonly size: number;
  /** Moves to the next record, which in text is the next line. */
  nextRecord(): void;
  /** The character code that opens the next record, or END. */
  key(): number;
  integer(): number;
  shortInteger(): number;
  real(): number;
  name(): string;
  /** Throws an InputError that names the present place. */
  fail(reason: string): never;
}

export const END = -1;
export const CUT_SHORT = "the file ends too soon; it may have been cut short";

/** Reads a number from 0 to below `limit`. */
export function readIndex(scanner: Scanner, limit: number, what: string): number {
  const index = scanner.integer();
  if (index < 0 || index >= limit) scanner.fail(`there is no ${what} ${index}; the header declares ${limit}`);
  return index;
}

export function readCount(scanner: Scanner): number {
  const count = scanner.integer();
  if (count < 0 || count > scanner.size) scanner.fail(`a count of ${count} does not fit the file`);
  return count;
}

export function readFinite(scanner: Scanner): number {
  const value = scanner.real();
  if (!Number.isFinite(value)) scanner.fail(`expected a finite number, not ${value}`);
  return value;
}

export function failOnKey(scanner: Scanner, key: number, expected: string): never {
  return scanner.fail(key === END ? CUT_SHORT : `expected ${expected}, not "${String.fromCharCode(key)}"`);
}
