import { NONE } from "../engine/protocol.ts";
import { codes } from "../functions/function-table.ts";
import { COLUMN, Draft } from "./draft.ts";
import { Expression, Leaf, type Operand } from "./expression.ts";
import { checkOperand, OperandError, toExpression } from "./operand.ts";

/** An expression or a number for each member of a family: listed, or picked from `of` by the indices `at`. */
export type Column = ArrayLike<Operand> | { readonly of: ArrayLike<Operand>; readonly at: ArrayLike<number> };

/** No problem has this parameter, so a stand-in that escapes its formula is refused. */
const STAND_IN_INDEX = 0x7fffffff;

/** Takes a column's place in the formula. */
class StandIn extends Leaf {
  readonly #key: string;

  constructor(key: string) {
    super("parameter", STAND_IN_INDEX);
    this.#key = key;
  }

  /** JavaScript's operators ask for this. Otherwise `r > 1` would be false for every member, in silence. */
  override valueOf(): never {
    throw new TypeError(
      `family: the formula sees column "${this.#key}" as an expression, not a number; compute with builders, and choose with ifElse`,
    );
  }
}

/** One formula, which all members share. */
class FamilyDraft extends Draft {
  override readonly columns: readonly ArrayLike<Operand>[];

  constructor(columns: readonly ArrayLike<Operand>[]) {
    super();
    this.columns = columns;
  }

  override startOf(): number {
    return 0;
  }

  override endOf(): number {
    return this.length;
  }
}

/**
 * One expression for each position in the columns, as if `formula` were called with the entries there. It is called
 * with a stand-in for each column instead, so a member is one object however long the formula. The columns are copied.
 */
export function family<Key extends string>(
  columns: Readonly<Record<Key, Column>>,
  formula: (entries: Readonly<Record<Key, Expression>>) => Operand,
): Expression[] {
  const keys = Object.keys(columns ?? {}) as Key[];
  if (keys.length === 0) throw new OperandError("family", 0, columns, "an object of one or more columns");
  if (typeof formula !== "function") throw new OperandError("family", 1, formula, "a function");
  const lists = keys.map((key) => copyColumn(columns[key], `family, column "${key}"`));
  const count = lists[0].length;
  const odd = lists.findIndex((list) => list.length !== count);
  if (odd >= 0) {
    throw new RangeError(
      `family: column "${keys[odd]}" has ${lists[odd].length} entries, but "${keys[0]}" has ${count}`,
    );
  }
  const callWith = (entries: readonly Expression[]): Expression => {
    const named = Object.fromEntries(keys.map((key, at) => [key, entries[at]]));
    return toExpression(formula(named as Record<Key, Expression>), "family, the formula's result");
  };

  const standIns = keys.map((key) => new StandIn(key));
  const draft = new FamilyDraft(lists);
  const isDrafted = writeFormula(draft, callWith(standIns), standIns);
  const members = new Array<Expression>(count);
  for (let position = 0; position < count; position++) {
    members[position] = isDrafted
      ? new Expression(codes.drafted, draft, position)
      : callWith(lists.map((list) => toExpression(list[position])));
  }
  return members;
}

function copyColumn(column: Column, name: string): ArrayLike<Operand> {
  const isPicked = typeof column === "object" && column !== null && "of" in column;
  const [source, indices] = isPicked ? [column.of, column.at] : [column, undefined];
  for (const list of isPicked ? [source, indices] : [source]) {
    if (typeof list !== "object" || typeof list?.length !== "number")
      throw new OperandError(name, 0, list, "an array, or { of, at } with two arrays,");
  }
  if (!indices && source instanceof Float64Array && !source.includes(Number.NaN)) return source.slice();
  const copy = new Array<Operand>((indices ?? source).length);
  for (let position = 0; position < copy.length; position++) {
    const index = indices ? indices[position] : position;
    if (!(Number.isInteger(index) && index >= 0 && index < source.length))
      throw new OperandError(name, position, index, `an index below ${source.length}`);
    copy[position] = checkOperand(source[index], name, position);
  }
  return copy;
}

/** False if the steps cannot hold the formula: it reads no column, is one, or hands one to an operator. */
function writeFormula(draft: Draft, root: Expression, standIns: readonly Expression[]): boolean {
  /** A node that reads no column has no step of its own: all members share it. */
  const steps = new Map<Operand, number | undefined>();
  const referTo = (operand: Operand) => steps.get(operand) ?? draft.operand(operand);
  const waiting = [root];
  while (waiting.length > 0) {
    const node = waiting.pop() as Expression;
    if (steps.has(node)) continue;
    const { operands, coefficients, code } = node;
    const unseen = operands.filter((operand) => typeof operand !== "number" && !steps.has(operand));
    if (unseen.length > 0) {
      waiting.push(node);
      for (const operand of unseen.reverse()) waiting.push(operand as Expression);
    } else if (standIns.includes(node)) {
      steps.set(node, draft.step(COLUMN, standIns.indexOf(node), NONE));
    } else if (operands.every((operand) => steps.get(operand) === undefined)) {
      steps.set(node, undefined);
    } else if (code === codes.output) {
      return false;
    } else if (code < codes.constant) {
      const [first, second = NONE] = operands.map(referTo);
      steps.set(node, draft.step(code, first, second));
    } else {
      const terms = operands.map((operand, at) =>
        coefficients
          ? draft.step(codes.mul, draft.number(coefficients[at]), referTo(operand))
          : referTo(operand),
      );
      steps.set(node, draft.list(code === codes.ifElse ? code : codes.sum, terms, 0, terms.length));
    }
  }
  return draft.length > 1;
}
