import { InvalidArgumentError } from "commander";

const DECIMAL = /^\+?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export function positiveNumber(text: string): number {
  const value = toNumber(text);
  if (value > 0 && Number.isFinite(value)) return value;
  throw new InvalidArgumentError("It must be a number above zero.");
}

export function wholeNumber(text: string): number {
  const value = toNumber(text);
  if (Number.isSafeInteger(value)) return value;
  throw new InvalidArgumentError("It must be a whole number, zero or more.");
}

/** An unset shell variable must not pass for an option left out. */
export function fileName(text: string): string {
  if (text !== "") return text;
  throw new InvalidArgumentError("It must name a file.");
}

function toNumber(text: string): number {
  return DECIMAL.test(text.trim()) ? Number(text) : Number.NaN;
}
