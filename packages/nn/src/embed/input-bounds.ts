import {
  type Constraint,
  type Model,
  ModelError,
  type Operand,
  type Parameter,
  type Variable,
} from "@nadir/model";
import type { Intervals } from "../full-space/propagate-intervals.ts";

/** In the units of the network's inputs. Each side is one number for all inputs, or one for each. */
export interface InputBounds {
  readonly lower?: number | ArrayLike<number> | undefined;
  readonly upper?: number | ArrayLike<number> | undefined;
}

/** Refuses bounds that are malformed, or that leave an input no value. */
export function checkInputBounds(inputs: readonly Operand[], bounds: InputBounds): Intervals {
  const refuse = (reason: string) => new ModelError("inputBounds", reason);
  if (
    typeof bounds !== "object" ||
    !bounds ||
    Object.keys(bounds).some((key) => key !== "lower" && key !== "upper")
  ) {
    throw refuse("expected { lower, upper }");
  }
  const side = (name: keyof InputBounds, open: number): Float64Array => {
    const ends = bounds[name] ?? open;
    const list = typeof ends === "number" ? inputs.map(() => ends) : Array.from(ends);
    if (list.length !== inputs.length)
      throw refuse(`${name} has ${list.length} numbers for ${inputs.length} inputs`);
    const invalid = list.findIndex((end) => typeof end !== "number" || Number.isNaN(end) || end === -open);
    if (invalid >= 0) throw refuse(`${name}[${invalid}] is ${list[invalid]}`);
    return Float64Array.from(list);
  };
  const [lower, upper] = [side("lower", -Infinity), side("upper", Infinity)];
  for (const [index, input] of inputs.entries()) {
    const [least, most] = isParameter(input) ? [-Infinity, Infinity] : ownRange(input);
    if (least <= most && Math.max(least, lower[index]) > Math.min(most, upper[index])) {
      throw refuse(`input ${index} has no value from ${lower[index]} to ${upper[index]}`);
    }
  }
  return { lower, upper };
}

/** Narrows the bounds of an input that is a variable, and adds a row for any other. Returns the rows by input. */
export function imposeInputBounds(
  model: Model,
  inputs: readonly Operand[],
  { bounds, name }: { readonly bounds: Intervals; readonly name: string },
): Map<number, Constraint> {
  const rows = new Map<number, Constraint>();
  for (const [index, input] of inputs.entries()) {
    const [lower, upper] = [bounds.lower[index], bounds.upper[index]];
    if (typeof input === "number" || (lower === -Infinity && upper === Infinity)) continue;
    if (isVariable(input)) {
      input.lower = Math.max(input.lower, lower);
      input.upper = Math.min(input.upper, upper);
      input.start = Math.min(input.upper, Math.max(input.lower, input.start));
    } else {
      rows.set(index, model.constrain(input, { lower, upper, name: `${name}.input[${index}]` }));
    }
  }
  return rows;
}

/** The box that the model holds the inputs in at present. */
export function currentBox(inputs: readonly Operand[], rows: ReadonlyMap<number, Constraint>): Intervals {
  const ranges = inputs.map((input, index) => {
    const row = rows.get(index);
    return row && !isParameter(input) ? [row.lower, row.upper] : ownRange(input);
  });
  return {
    lower: Float64Array.from(ranges, ([lower]) => lower),
    upper: Float64Array.from(ranges, ([, upper]) => upper),
  };
}

function ownRange(input: Operand): [number, number] {
  if (typeof input === "number") return [input, input];
  if (isParameter(input)) return [input.value, input.value];
  return isVariable(input) ? [input.lower, input.upper] : [-Infinity, Infinity];
}

function isVariable(input: Operand): input is Variable {
  return typeof input !== "number" && input.kind === "variable";
}

function isParameter(input: Operand): input is Parameter {
  return typeof input !== "number" && input.kind === "parameter";
}
