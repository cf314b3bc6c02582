import type { Expression, Operand } from "@nadir/ad";
import type { Survey } from "./survey.ts";

export interface Term {
  readonly factor: number;
  readonly operand: Operand;
}

/** constant + Σ linear[variable]·variable + Σ nonlinear. */
export interface Split {
  readonly constant: number;
  readonly linear: ReadonlyMap<number, number>;
  readonly nonlinear: readonly Term[];
}

/** The terms of a node that is a linear combination of its operands; undefined for any other node. */
export function termsOf(node: Expression, { constantOf, forms, expansionOf }: Survey): Term[] | undefined {
  const { operands, coefficients } = node;
  const [a, b] = operands;
  const term = (factor: number, operand: Operand) => ({ factor, operand });
  switch (node.kind) {
    case "add":
    case "sum":
      return operands.map((operand, index) => term(coefficients?.[index] ?? 1, operand));
    case "sub":
      return [term(1, a), term(-1, b)];
    case "neg":
      return [term(-1, a)];
    case "mul": {
      const [left, right] = [constantOf(a), constantOf(b)];
      if (left !== undefined) return [term(left, b)];
      return right === undefined ? undefined : [term(right, a)];
    }
    case "div": {
      const divisor = constantOf(b);
      return divisor ? [term(1 / divisor, a)] : undefined;
    }
    case "output": {
      const expansion = expansionOf(node);
      if (expansion !== undefined) return [term(1, expansion)];
      const form = node.call && forms.get(node.call.operator);
      const first = node.index * operands.length;
      if (!form) return undefined;
      const terms = operands.map((operand, index) => term(form.matrix[first + index], operand));
      return [...terms, term(1, form.offsets[node.index])];
    }
    default:
      return undefined;
  }
}

/** Flattens nested sums. Shared nodes stay whole, but for `defining`, whose definition this is. */
export function splitLinear(root: Expression, survey: Survey, defining?: Expression): Split {
  let constant = 0;
  const linear = new Map<number, number>();
  const nonlinear: Term[] = [];
  const stack: Term[] = [{ factor: 1, operand: root }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { factor } = top;
    const value = survey.constantOf(top.operand);
    const node = top.operand as Expression;
    if (value !== undefined) {
      constant += factor * value;
    } else if (node.kind === "variable") {
      linear.set(node.index, (linear.get(node.index) ?? 0) + factor);
    } else if (factor !== 0) {
      const terms = survey.shared.has(node) && node !== defining ? undefined : termsOf(node, survey);
      if (!terms) nonlinear.push(top);
      for (const inner of terms?.reverse() ?? []) {
        stack.push({ factor: factor * inner.factor, operand: inner.operand });
      }
    }
  }
  for (const [variable, coefficient] of linear) if (coefficient === 0) linear.delete(variable);
  return { constant, linear, nonlinear };
}
