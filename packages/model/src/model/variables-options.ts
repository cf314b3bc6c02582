import { ModelError } from "./model-error.ts";
import type { VariableOptions } from "./variable.ts";

/** One value for all, an array with one for each, or a function of the position. */
export type PerVariable<Value> = Value | ArrayLike<Value> | ((index: number) => Value) | undefined;

/** The names, bounds and starts of several variables. */
export interface VariablesOptions {
  /** A single name is numbered: `feed` gives `feed[0]`, `feed[1]`, … */
  readonly name?: PerVariable<string>;
  readonly lower?: PerVariable<number>;
  readonly upper?: PerVariable<number>;
  readonly start?: PerVariable<number>;
}

/** Splits the options of a group into those of each member. */
export function optionsByPosition(
  count: number,
  options: VariablesOptions,
): (index: number) => VariableOptions {
  const group = typeof options.name === "string" ? `variables "${options.name}"` : "variables";
  if (!Number.isInteger(count) || count < 0) {
    throw new ModelError(group, `the count must be a whole number, not ${count}`);
  }

  function reader<Value extends number | string>(field: string, option: PerVariable<Value>) {
    if (typeof option !== "function" && typeof option !== "object") return () => option;
    if (typeof option === "object" && option?.length !== count) {
      throw new ModelError(group, `${field} must have ${count} entries, not ${option?.length}`);
    }
    return typeof option === "function" ? option : (index: number) => option[index];
  }

  const { name } = options;
  // A list is copied because names are read late, when the caller may have reused it.
  const nameAt =
    typeof name === "string"
      ? (index: number) => `${name}[${index}]`
      : reader<string>("name", Array.isArray(name) ? name.slice() : name);
  const lowerAt = reader("lower", options.lower);
  const upperAt = reader("upper", options.upper);
  const startAt = reader("start", options.start);
  return (index) => ({
    name: name === undefined ? undefined : () => String(nameAt(index)),
    lower: lowerAt(index),
    upper: upperAt(index),
    start: startAt(index),
  });
}
