import { NONE } from "../engine/protocol.ts";
import { codes, kinds } from "../functions/function-table.ts";
import { widened } from "../support/widened.ts";
import * as builders from "./builders.ts";
import { Expression, type Formulas, type Operand } from "./expression.ts";
import { checkOperand, wrap } from "./operand.ts";

/** The codes of the steps that read `operands[first]`, and a member's entry of `columns[first]`. */
export const [OPERAND, COLUMN] = [254, 255];

const { sum: SUM, ifElse: IF_ELSE, drafted: DRAFTED } = codes;
const byName = builders as unknown as Record<string, (...operands: Operand[]) => Expression>;

/**
 * Formulas as arrays of steps, which go to a tape without ever being nodes. A reference is a step's position, or ~i for
 * numbers[i]. A function's step has references in `first` and `second`. Those of a sum or an ifElse are
 * in `lists`, from `first` up to `second`. A formula is a run of steps, the last of which gives its value.
 */
export class Draft implements Formulas {
  length = 0;
  code: Uint8Array<ArrayBuffer>;
  first: Int32Array<ArrayBuffer>;
  second: Int32Array<ArrayBuffer>;
  numbers: Float64Array<ArrayBuffer>;
  lists: Int32Array<ArrayBuffer>;
  readonly operands: Expression[] = [];
  readonly columns: readonly ArrayLike<Operand>[] = [];
  private numberCount = 1;
  private listed = 0;
  private readonly starts = [0];
  private readonly expansions = new Map<number, Expression>();
  private holdsInfinity = false;

  /** Be generous with `expectedSteps`: untouched pages are free, while growing copies. */
  constructor(expectedSteps = 0) {
    const room = 64 + expectedSteps;
    this.code = new Uint8Array(room);
    this.first = new Int32Array(room);
    this.second = new Int32Array(room);
    this.numbers = new Float64Array(room >> 2).fill(Number.NaN, 0, 1);
    this.lists = new Int32Array(room >> 2);
  }

  startOf(position: number): number {
    return this.starts[position];
  }

  endOf(position: number): number {
    return this.starts[position + 1];
  }

  number(value: number): number {
    if (!Number.isFinite(value)) this.holdsInfinity = true;
    if (this.numberCount === this.numbers.length) this.numbers = widened(this.numbers);
    this.numbers[this.numberCount] = value;
    return ~this.numberCount++;
  }

  operand(operand: Operand): number {
    const checked = checkOperand(operand, "operand", 0);
    if (typeof checked === "number") return this.number(checked);
    return this.step(OPERAND, this.operands.push(checked) - 1, NONE);
  }

  /** Reads `operands[place]` once more, which spares that list an entry. */
  again(place: number): number {
    return this.step(OPERAND, place, NONE);
  }

  step(code: number, first: number, second: number): number {
    const step = this.length++;
    if (step === this.code.length) {
      this.code = widened(this.code);
      this.first = widened(this.first);
      this.second = widened(this.second);
    }
    this.code[step] = code;
    this.first[step] = first;
    this.second[step] = second;
    return step;
  }

  /** A sum or an ifElse of the references from `from` up to `to`. */
  list(code: number, references: readonly number[], from: number, to: number): number {
    const first = this.listed;
    this.listed += to - from;
    while (this.listed > this.lists.length) this.lists = widened(this.lists);
    for (let at = from; at < to; at++) this.lists[first + at - from] = references[at];
    return this.step(code, first, this.listed);
  }

  /** Ends a formula whose value is `root`: a number, or the last step. */
  finish(root: number): Operand {
    const { starts, holdsInfinity } = this;
    const start = starts[starts.length - 1];
    this.holdsInfinity = false;
    if (root < 0) return this.numbers[~root];
    if (root === start && this.code[root] === OPERAND) return this.operands[this.first[--this.length]];
    let step = start;
    while (step < root && this.code[step] !== OPERAND) step++;
    // The builders fold what holds no expression, and refuse infinities that cancel.
    if (step === root || holdsInfinity) return this.takeBack(start, [root])[0];
    return new Expression(DRAFTED, this, starts.push(this.length) - 2);
  }

  /** Removes the steps from `start` on, and gives these references among them as nodes. */
  takeBack(start: number, references: readonly number[]): Operand[] {
    const nodeAt = this.build(start, this.length, 0);
    this.length = start;
    return references.map(nodeAt);
  }

  expand(position: number): Expression {
    let expansion = this.expansions.get(position);
    if (!expansion) {
      const end = this.endOf(position);
      expansion = wrap(this.build(this.startOf(position), end, position)(end - 1));
      this.expansions.set(position, expansion);
    }
    return expansion;
  }

  private build(start: number, end: number, position: number): (reference: number) => Operand {
    const nodes: Operand[] = [];
    const nodeAt = (reference: number) =>
      reference < 0 ? this.numbers[~reference] : nodes[reference - start];
    for (let step = start; step < end; step++) {
      const code = this.code[step];
      const first = this.first[step];
      const second = this.second[step];
      if (code === OPERAND) nodes.push(this.operands[first]);
      else if (code === COLUMN) nodes.push(this.columns[first][position]);
      else if (code === SUM) nodes.push(builders.sum(Array.from(this.lists.subarray(first, second), nodeAt)));
      else if (code === IF_ELSE)
        nodes.push(byName.ifElse(...Array.from(this.lists.subarray(first, second), nodeAt)));
      else nodes.push(byName[kinds[code]](nodeAt(first), nodeAt(second)));
    }
    return nodeAt;
  }
}
