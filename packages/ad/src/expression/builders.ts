import { codes, type FunctionName, functionTable } from "../functions/function-table.ts";
import { Expression, Leaf, type Operand } from "./expression.ts";
import { checkList, checkOperand, OperandError, wrap } from "./operand.ts";

const { add: ADD, sub: SUB, mul: MUL, div: DIV, pow: POW, sum: SUM } = codes;

/** A constant that is not finite stays unfolded, so that a diagnosis can name its operation. */
function node(code: number, a: Operand, b: Operand | undefined): Expression {
  if (typeof a === "number" && typeof b !== "object") {
    const value = functionTable[code].value(a, b ?? 0);
    if (Number.isFinite(value)) return wrap(value);
  }
  return new Expression(code, a, b);
}

function unary(name: FunctionName): (a: Operand) => Expression {
  const code = codes[name];
  return (a) => node(code, checkOperand(a, name, 0), undefined);
}

function binary(name: FunctionName): (a: Operand, b: Operand) => Expression {
  const code = codes[name];
  return (a, b) => node(code, checkOperand(a, name, 0), checkOperand(b, name, 1));
}

/** The entry of x at this index. */
export const variable = (index: number): Expression => new Leaf("variable", index);
/** The entry of a problem's `parameters` at this index. */
export const parameter = (index: number): Expression => new Leaf("parameter", index);

/** left + right. */
export function add(left: Operand, right: Operand): Expression {
  const a = checkOperand(left, "add", 0);
  const b = checkOperand(right, "add", 1);
  if (a === 0) return wrap(b);
  return b === 0 ? wrap(a) : node(ADD, a, b);
}

/** left − right. */
export function sub(left: Operand, right: Operand): Expression {
  const a = checkOperand(left, "sub", 0);
  const b = checkOperand(right, "sub", 1);
  return b === 0 ? wrap(a) : node(SUB, a, b);
}

/** left · right. */
export function mul(left: Operand, right: Operand): Expression {
  const a = checkOperand(left, "mul", 0);
  const b = checkOperand(right, "mul", 1);
  if (typeof a === "number") return scale(a, b);
  return typeof b === "number" ? scale(b, a) : new Expression(MUL, a, b);
}

function scale(factor: number, operand: Operand): Expression {
  if (factor === 0) return wrap(0);
  return factor === 1 ? wrap(operand) : node(MUL, factor, operand);
}

/** numerator / denominator. */
export function div(numerator: Operand, denominator: Operand): Expression {
  const a = checkOperand(numerator, "div", 0);
  const b = checkOperand(denominator, "div", 1);
  return b === 1 ? wrap(a) : node(DIV, a, b);
}

/** base to the power exponent. */
export function pow(base: Operand, exponent: Operand): Expression {
  const a = checkOperand(base, "pow", 0);
  const b = checkOperand(exponent, "pow", 1);
  if (b === 0 || a === 1) return wrap(1);
  if (b === 1) return wrap(a);
  if (b === 0.5) return sqrt(a);
  return b === 2 ? square(a) : node(POW, a, b);
}

/** −a. */
export const neg = unary("neg");
/** a². */
export const square = unary("square");
/** The square root. */
export const sqrt = unary("sqrt");
/** e to the power a. */
export const exp = unary("exp");
/** The natural logarithm. */
export const log = unary("log");
/** The logarithm to base 10. */
export const log10 = unary("log10");
/** The sine of an angle in radians. */
export const sin = unary("sin");
/** The cosine of an angle in radians. */
export const cos = unary("cos");
/** The tangent of an angle in radians. */
export const tan = unary("tan");
/** The inverse sine, in radians. */
export const asin = unary("asin");
/** The inverse cosine, in radians. */
export const acos = unary("acos");
/** The inverse tangent, in radians. */
export const atan = unary("atan");
/** The hyperbolic sine. */
export const sinh = unary("sinh");
/** The hyperbolic cosine. */
export const cosh = unary("cosh");
/** The hyperbolic tangent. */
export const tanh = unary("tanh");
/** The inverse hyperbolic sine. */
export const asinh = unary("asinh");
/** The inverse hyperbolic cosine. */
export const acosh = unary("acosh");
/** The inverse hyperbolic tangent. */
export const atanh = unary("atanh");
/** 1 / (1 + exp(−a)). */
export const sigmoid = unary("sigmoid");
/** log(1 + exp(a)), without overflow. */
export const softplus = unary("softplus");
/** The error function. */
export const erf = unary("erf");
/** |a|, which has a kink at 0. */
export const abs = unary("abs");
/** 1 if a is zero, else 0. */
export const not = unary("not");
/** The angle of the point (x, y) = (b, a), in radians. */
export const atan2 = binary("atan2");
/** The lesser of two, with a kink where they meet. */
export const min = binary("min");
/** The greater of two, with a kink where they meet. */
export const max = binary("max");
/** 1 if a is below b, else 0. */
export const lessThan = binary("lessThan");
/** 1 if a ≤ b, else 0. */
export const lessOrEqual = binary("lessOrEqual");
/** 1 if a = b, else 0. */
export const equal = binary("equal");
/** 1 if neither operand is zero, else 0. */
export const and = binary("and");
/** 1 if either operand is not zero, else 0. */
export const or = binary("or");

/** 1 if a is above b, else 0. */
export const greaterThan = (a: Operand, b: Operand): Expression =>
  lessThan(checkOperand(b, "greaterThan", 1), checkOperand(a, "greaterThan", 0));
/** 1 if a ≥ b, else 0. */
export const greaterOrEqual = (a: Operand, b: Operand): Expression =>
  lessOrEqual(checkOperand(b, "greaterOrEqual", 1), checkOperand(a, "greaterOrEqual", 0));
/** 1 if a ≠ b, else 0. */
export const notEqual = (a: Operand, b: Operand): Expression =>
  not(equal(checkOperand(a, "notEqual", 0), checkOperand(b, "notEqual", 1)));

/** `whenTrue` where the condition is not zero, else `whenFalse`. The other branch may be NaN there. */
export function ifElse(condition: Operand, whenTrue: Operand, whenFalse: Operand): Expression {
  const operands = [condition, whenTrue, whenFalse].map((operand, at) => checkOperand(operand, "ifElse", at));
  if (typeof operands[0] === "number") return wrap(operands[operands[0] !== 0 ? 1 : 2]);
  return new Expression(codes.ifElse, operands, undefined);
}

/** The sum of any number of terms, as one node. */
export function sum(terms: ArrayLike<Operand>): Expression {
  checkList(terms, "sum", 0);
  return combine("sum", undefined, terms);
}

/** Σ coefficients[i]·terms[i], for coefficients that are numbers. */
export function dot(coefficients: ArrayLike<number>, terms: ArrayLike<Operand>): Expression {
  checkList(coefficients, "dot", 0);
  checkList(terms, "dot", 1);
  if (coefficients.length !== terms.length) {
    throw new RangeError(`dot: got ${coefficients.length} coefficients for ${terms.length} terms`);
  }
  return combine("dot", coefficients, terms);
}

function combine(name: string, coefficients: ArrayLike<number> | undefined, terms: ArrayLike<Operand>) {
  // Sized ahead: an array that grows by push reserves 17 places, and most sums are shorter.
  const kept = new Array<Operand>(terms.length);
  const factors = coefficients && new Array<number>(terms.length);
  let count = 0;
  let offset = 0;
  for (let at = 0; at < terms.length; at++) {
    const term = checkOperand(terms[at], name, at);
    const factor = coefficients ? coefficients[at] : 1;
    if (typeof factor !== "number" || Number.isNaN(factor)) {
      throw new OperandError(name, at, factor, "a number as the coefficient");
    }
    if (factor === 0) continue;
    if (typeof term === "number") {
      offset += factor * term;
    } else {
      if (factors) factors[count] = factor;
      kept[count++] = term;
    }
  }
  if (count === 0) return wrap(offset);
  if (offset !== 0) {
    if (factors) factors[count] = 1;
    kept[count++] = offset;
  }
  if (count === 1) return scale(factors ? factors[0] : 1, kept[0]);
  if (count < kept.length) {
    kept.length = count;
    if (factors) factors.length = count;
  }
  return new Expression(SUM, kept, factors);
}
