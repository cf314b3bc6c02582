import * as ad from "@nadir/ad";

export type Builder = (first: ad.Operand, second: ad.Operand) => ad.Expression;

const UNARY = [
  "abs",
  "acos",
  "acosh",
  "asin",
  "asinh",
  "atan",
  "atanh",
  "cos",
  "cosh",
  "erf",
  "exp",
  "log",
  "log10",
  "sigmoid",
  "sin",
  "sinh",
  "softplus",
  "sqrt",
  "square",
  "tan",
  "tanh",
] as const;

/** Without an arity, a function takes two or more arguments and is folded over them. */
export const TEMPLATE_FUNCTIONS = new Map<string, { build: Builder; arity?: number }>([
  ...UNARY.map((name) => [name, { build: ad[name], arity: 1 }] as const),
  ["atan2", { build: ad.atan2, arity: 2 }],
  ["pow", { build: ad.pow, arity: 2 }],
  ["min", { build: ad.min }],
  ["max", { build: ad.max }],
]);
