import type { ExpressionKind } from "@nadir/ad";

/** The operation codes of Gay's "Writing .nl Files". */
export const NUMERIC_OPCODES = {
  add: 0,
  sub: 1,
  mul: 2,
  div: 3,
  pow: 5,
  min: 11,
  max: 12,
  abs: 15,
  neg: 16,
  ifElse: 35,
  tanh: 37,
  tan: 38,
  sqrt: 39,
  sinh: 40,
  sin: 41,
  log10: 42,
  log: 43,
  exp: 44,
  cosh: 45,
  cos: 46,
  atanh: 47,
  atan2: 48,
  atan: 49,
  asinh: 50,
  asin: 51,
  acosh: 52,
  acos: 53,
  sum: 54,
} satisfies Partial<Record<ExpressionKind, number>>;

/** Operations whose result is a truth value. */
export const LOGICAL_OPCODES = {
  or: 20,
  and: 21,
  lessThan: 22,
  lessOrEqual: 23,
  equal: 24,
  notEqual: 30,
  not: 34,
};
