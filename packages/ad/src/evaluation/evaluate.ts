import type { Operand } from "../expression/expression.ts";
import { recordTape } from "../graph/record-tape.ts";
import { after } from "../support/sequence.ts";
import { TapeValues } from "./tape-values.ts";

/** An expression's value, without compiling it. It is a promise only if an operator returns one. */
export function evaluate(
  expression: Operand,
  x: ArrayLike<number>,
  parameters: ArrayLike<number> = [],
): number | Promise<number> {
  const values = evaluateAll([expression], x, parameters);
  return values instanceof Float64Array ? values[0] : values.then((all) => all[0]);
}

/** The values of several expressions, with what they share computed once. */
export function evaluateAll(
  expressions: ArrayLike<Operand>,
  x: ArrayLike<number>,
  parameters: ArrayLike<number> = [],
): Float64Array | Promise<Float64Array> {
  const tape = recordTape(expressions, "evaluate");
  const values = new TapeValues(tape);
  return after(values.compute(x, parameters), () => Float64Array.from(tape.roots, (root) => values.at(root)));
}
