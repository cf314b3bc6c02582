import type { Expression, Operand, Operator } from "../index.ts";

/** A value with its dense gradient and Hessian: an answer that shares no rule with the package. */
export interface Jet {
  value: number;
  gradient: number[];
  hessian: number[];
}

function jetAlgebra(size: number) {
  const constant = (value: number, index = -1): Jet => ({
    value,
    gradient: Array.from({ length: size }, (_, at) => (at === index ? 1 : 0)),
    hessian: new Array(size * size).fill(0),
  });
  const outer = (a: Jet, b: Jet, at: number) => a.gradient[Math.floor(at / size)] * b.gradient[at % size];
  const map = (a: Jet, value: number, first: number, second: number): Jet => ({
    value,
    gradient: a.gradient.map((entry) => first * entry),
    hessian: a.hessian.map((entry, at) => first * entry + second * outer(a, a, at)),
  });
  const add = (a: Jet, b: Jet): Jet => ({
    value: a.value + b.value,
    gradient: a.gradient.map((entry, at) => entry + b.gradient[at]),
    hessian: a.hessian.map((entry, at) => entry + b.hessian[at]),
  });
  const mul = (a: Jet, b: Jet): Jet => ({
    value: a.value * b.value,
    gradient: a.gradient.map((entry, at) => entry * b.value + a.value * b.gradient[at]),
    hessian: a.hessian.map(
      (entry, at) => entry * b.value + a.value * b.hessian[at] + outer(a, b, at) + outer(b, a, at),
    ),
  });
  const scale = (factor: number, a: Jet) => map(a, factor * a.value, factor, 0);
  const power = (a: Jet, p: number) =>
    map(a, a.value ** p, p * a.value ** (p - 1), p * (p - 1) * a.value ** (p - 2));
  const exp = (a: Jet) => map(a, Math.exp(a.value), Math.exp(a.value), Math.exp(a.value));
  const log = (a: Jet) => map(a, Math.log(a.value), 1 / a.value, -1 / a.value ** 2);
  const rules: Record<string, (a: Jet, b: Jet, c: Jet) => Jet> = {
    add,
    mul,
    exp,
    log,
    sub: (a, b) => add(a, scale(-1, b)),
    neg: (a) => scale(-1, a),
    div: (a, b) => mul(a, power(b, -1)),
    square: (a) => mul(a, a),
    sqrt: (a) => power(a, 0.5),
    pow: (a, b) => (a.value > 0 ? exp(mul(b, log(a))) : power(a, b.value)),
    sin: (a) => map(a, Math.sin(a.value), Math.cos(a.value), -Math.sin(a.value)),
    cos: (a) => map(a, Math.cos(a.value), -Math.sin(a.value), -Math.cos(a.value)),
    max: (a, b) => (a.value >= b.value ? a : b),
    lessThan: (a, b) => constant(Number(a.value < b.value)),
    ifElse: (condition, a, b) => (condition.value ? a : b),
  };
  const dot = (factors: ArrayLike<number> | undefined, terms: Jet[]) =>
    terms.reduce((total, term, at) => add(total, scale(factors?.[at] ?? 1, term)), constant(0));
  return { constant, rules, dot };
}

/** The same function as an operator would compute, written out as expressions of the inputs. */
export const expansions = new WeakMap<Operator, (inputs: readonly Operand[]) => Operand[]>();

export function jetsOf(rows: readonly Operand[], x: number[], parameters: ArrayLike<number>): Jet[] {
  const { constant, rules, dot } = jetAlgebra(x.length);
  const known = new Map<Expression, Jet>();
  const compute = (node: Expression): Jet => {
    if (node.constant !== undefined) return constant(node.constant);
    if (node.kind === "variable") return constant(x[node.index], node.index);
    if (node.kind === "parameter") return constant(parameters[node.index]);
    if (node.call)
      return visit(expansions.get(node.call.operator)?.(node.operands)[node.index] ?? Number.NaN);
    const operands = node.operands.map(visit);
    return node.kind === "sum"
      ? dot(node.coefficients, operands)
      : rules[node.kind](operands[0], operands[1], operands[2]);
  };
  const visit = (node: Operand): Jet => {
    if (typeof node === "number") return constant(node);
    const jet = known.get(node) ?? compute(node);
    known.set(node, jet);
    return jet;
  };
  return rows.map(visit);
}
