import { ModelError } from "./model-error.ts";

/** A variable, a constraint or a parameter, as messages call it. */
export interface Part {
  readonly description: string;
}

export function checkFinite(part: Part, field: string, value: number): void {
  if (Number.isFinite(value)) return;
  throw new ModelError(part.description, `${field} must be a finite number, not ${show(value)}`);
}

export function checkBounds(part: Part & { readonly lower: number; readonly upper: number }): void {
  const { lower, upper } = part;
  if (typeof lower !== "number" || !(lower < Infinity)) {
    throw new ModelError(part.description, `the lower bound cannot be ${show(lower)}`);
  }
  if (typeof upper !== "number" || !(upper > -Infinity)) {
    throw new ModelError(part.description, `the upper bound cannot be ${show(upper)}`);
  }
  if (lower > upper) {
    throw new ModelError(part.description, `the lower bound ${lower} is above the upper bound ${upper}`);
  }
}

/** A misspelt option would otherwise drop a bound without a word. */
export function checkOptions(method: string, options: object, known: readonly string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new ModelError(method, `expected options (${known.join(", ")}), not ${show(options)}`);
  }
  for (const key in options) {
    if (!known.includes(key)) {
      throw new ModelError(method, `unknown option "${key}"; the options are ${known.join(", ")}`);
    }
  }
}

function show(value: unknown): string {
  if (typeof value === "string") return `the string ${JSON.stringify(value)}`;
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
