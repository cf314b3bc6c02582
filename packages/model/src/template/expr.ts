import { Expression, type Operand, toExpression } from "@nadir/ad";
import { parseTemplate, type Step } from "./parse-template.ts";
import { TemplateError } from "./template-error.ts";

// A call site hands over the same array of strings every time.
const parsed = new WeakMap<TemplateStringsArray, Step[]>();

/** Builds an expression from a formula whose interpolated values are expressions or numbers. */
export function expr(strings: TemplateStringsArray, ...values: readonly Operand[]): Expression {
  let steps = parsed.get(strings);
  if (!steps) {
    if (!Array.isArray(strings)) throw new TypeError("expr is a template tag: write expr`…`, not expr(…)");
    steps = parseTemplate(strings.raw ?? strings);
    parsed.set(strings, steps);
  }

  const stack: Operand[] = [];
  let height = 0;
  let slot = 0;
  for (const step of steps) {
    if (step.kind === "number") {
      stack[height++] = step.value;
    } else if (step.kind === "slot") {
      const value = values[slot++];
      if (!isOperand(value)) throw new TemplateError(complaint(value), strings, step.offset);
      stack[height++] = value;
    } else {
      const first = height - step.count;
      if (step.count === 1) stack[first] = step.build(stack[first], 0);
      for (let next = first + 1; next < height; next++) stack[first] = step.build(stack[first], stack[next]);
      height = first + 1;
    }
  }
  return toExpression(stack[0]);
}

function isOperand(value: unknown): boolean {
  return value instanceof Expression || (typeof value === "number" && !Number.isNaN(value));
}

function complaint(value: unknown): string {
  const isSelfExplanatory = value === undefined || value === null || typeof value === "number";
  const received = isSelfExplanatory ? value : Array.isArray(value) ? "an array" : `of type ${typeof value}`;
  return `expected an expression or a number, but this value is ${received}`;
}
