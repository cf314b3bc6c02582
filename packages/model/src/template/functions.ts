import {
  abs,
  acos,
  acosh,
  asin,
  asinh,
  atan,
  atan2,
  atanh,
  cos,
  cosh,
  type Expression,
  erf,
  exp,
  log,
  log10,
  max,
  min,
  type Operand,
  pow,
  sigmoid,
  sin,
  sinh,
  softplus,
  sqrt,
  square,
  tan,
  tanh,
} from "@nadir/ad";

export type Builder = (first: Operand, second: Operand) => Expression;

const CIRCULAR = { sin, cos, tan, asin, acos, atan };
const HYPERBOLIC = { sinh, cosh, tanh, asinh, acosh, atanh };
const OTHER_UNARY = { abs, square, sqrt, exp, log, log10, sigmoid, softplus, erf };

/** Without an arity, a function takes two or more arguments and is folded over them. */
export const TEMPLATE_FUNCTIONS = new Map<string, { build: Builder; arity?: number }>([
  ...Object.entries({ ...OTHER_UNARY, ...CIRCULAR, ...HYPERBOLIC }).map(
    ([name, build]) => [name, { build, arity: 1 }] as const,
  ),
  ["atan2", { build: atan2, arity: 2 }],
  ["pow", { build: pow, arity: 2 }],
  ["min", { build: min }],
  ["max", { build: max }],
]);
