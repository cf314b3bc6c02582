import { div, type Operand, sigmoid, softplus, tanh } from "@nadir/model";
import { type ElementwiseName, elementwiseFunctions } from "../graph/elementwise-functions.ts";

export interface ElementwiseForm {
  expression(argument: Operand): Operand;
  /** The least and greatest value over an interval, whose ends may be infinite. */
  range(lower: number, upper: number): readonly [number, number];
}

function increasing(name: ElementwiseName, expression: ElementwiseForm["expression"]): ElementwiseForm {
  const { value } = elementwiseFunctions[name];
  return { expression, range: (lower, upper) => [value(lower), value(upper)] };
}

/** Each elementwise function as a row states it, and as interval arithmetic bounds it. */
export const elementwiseForms: Readonly<Record<ElementwiseName, ElementwiseForm>> = {
  tanh: increasing("tanh", tanh),
  sigmoid: increasing("sigmoid", sigmoid),
  softplus: increasing("softplus", softplus),
  reciprocal: {
    expression: (argument) => div(1, argument),
    range: (lower, upper) => (lower > 0 || upper < 0 ? [1 / upper, 1 / lower] : [-Infinity, Infinity]),
  },
};
