import * as ad from "@nadir/ad";
import { LOGICAL_OPCODES, NUMERIC_OPCODES } from "../opcodes.ts";

type Operand = ad.Operand;

/** An operation takes one or two operands directly, and any other number of them as a list. */
export interface Operation {
  /** 0 when the file gives a count. */
  readonly arity: number;
  /** How many operands each unit of that count stands for. */
  readonly perCount: number;
  readonly direct: ((a: Operand, b: Operand) => Operand) | undefined;
  readonly ofList: ((operands: Operand[]) => Operand) | undefined;
}

type Direct = NonNullable<Operation["direct"]>;

const direct = (arity: number, build: Direct): Operation => ({
  arity,
  perCount: 0,
  direct: build,
  ofList: undefined,
});
const list = (build: Operation["ofList"], arity = 0, perCount = 1): Operation => ({
  arity,
  perCount,
  direct: undefined,
  ofList: build,
});
const fold = (build: Direct) => list((operands) => operands.reduce((a, b) => build(a, b)));
const choice = list(([condition, a, b]) => ad.ifElse(condition, a, b), 3);

/** Slopes alternate with breakpoints, and the argument comes last. The function is zero at zero. */
function piecewiseLinear(operands: Operand[]): Operand {
  const argument = operands[operands.length - 1];
  const terms = [ad.mul(operands[0], argument)];
  for (let at = 1; at < operands.length - 1; at += 2) {
    const hinge = (x: Operand) => ad.max(ad.sub(x, operands[at]), 0);
    terms.push(ad.mul(ad.sub(operands[at + 1], operands[at - 1]), ad.sub(hinge(argument), hinge(0))));
  }
  return ad.sum(terms);
}

const OPCODES = { ...NUMERIC_OPCODES, ...LOGICAL_OPCODES };

/** By opcode. Those given as numbers are never written, only read. */
export const OPERATIONS: Readonly<Record<number, Operation | undefined>> = {
  [OPCODES.add]: direct(2, ad.add),
  [OPCODES.sub]: direct(2, ad.sub),
  [OPCODES.mul]: direct(2, ad.mul),
  [OPCODES.div]: direct(2, ad.div),
  [OPCODES.pow]: direct(2, ad.pow),
  [OPCODES.atan2]: direct(2, ad.atan2),
  [OPCODES.or]: direct(2, ad.or),
  [OPCODES.and]: direct(2, ad.and),
  [OPCODES.lessThan]: direct(2, ad.lessThan),
  [OPCODES.lessOrEqual]: direct(2, ad.lessOrEqual),
  [OPCODES.equal]: direct(2, ad.equal),
  [OPCODES.notEqual]: direct(2, ad.notEqual),
  [OPCODES.abs]: direct(1, ad.abs),
  [OPCODES.neg]: direct(1, ad.neg),
  [OPCODES.not]: direct(1, ad.not),
  [OPCODES.sqrt]: direct(1, ad.sqrt),
  [OPCODES.exp]: direct(1, ad.exp),
  [OPCODES.log]: direct(1, ad.log),
  [OPCODES.log10]: direct(1, ad.log10),
  [OPCODES.sin]: direct(1, ad.sin),
  [OPCODES.cos]: direct(1, ad.cos),
  [OPCODES.tan]: direct(1, ad.tan),
  [OPCODES.asin]: direct(1, ad.asin),
  [OPCODES.acos]: direct(1, ad.acos),
  [OPCODES.atan]: direct(1, ad.atan),
  [OPCODES.sinh]: direct(1, ad.sinh),
  [OPCODES.cosh]: direct(1, ad.cosh),
  [OPCODES.tanh]: direct(1, ad.tanh),
  [OPCODES.asinh]: direct(1, ad.asinh),
  [OPCODES.acosh]: direct(1, ad.acosh),
  [OPCODES.atanh]: direct(1, ad.atanh),
  [OPCODES.min]: fold(ad.min),
  [OPCODES.max]: fold(ad.max),
  [OPCODES.sum]: list(ad.sum),
  [OPCODES.ifElse]: choice,
  6: direct(2, (a, b) => ad.max(ad.sub(a, b), 0)), // less
  28: direct(2, ad.greaterOrEqual),
  29: direct(2, ad.greaterThan),
  59: list(ad.sum), // count
  64: list(piecewiseLinear, 0, 2),
  70: fold(ad.and), // forall
  71: fold(ad.or), // exists
  72: choice, // implies, else
  73: direct(2, (a, b) => ad.equal(ad.not(a), ad.not(b))), // if and only if
  76: direct(2, ad.pow), // a constant exponent
  77: direct(1, ad.square),
  78: direct(2, ad.pow), // a constant base
};

/** Steps and combinatorial operations, whose derivatives tell a solver nothing. */
export const REFUSED_OPERATIONS: Readonly<Record<number, string | undefined>> = {
  4: "mod",
  13: "floor",
  14: "ceil",
  55: "div",
  56: "precision",
  57: "round",
  58: "trunc",
  60: "numberof",
  61: "symbolic numberof",
  62: "atleast",
  63: "atmost",
  65: "symbolic if",
  66: "exactly",
  67: "not atleast",
  68: "not atmost",
  69: "not exactly",
  74: "alldiff",
  75: "not alldiff",
};
