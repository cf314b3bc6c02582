import type { Operand } from "@nadir/ad";
import { codes, Draft, NONE } from "@nadir/ad/internal";
import { OPERATIONS, type Operation, REFUSED_OPERATIONS } from "./operations.ts";
import { failOnKey, readCount, readFinite, readIndex, type Scanner } from "./scanner.ts";

const [CALL, LONG, NUMBER, OPERATION, SHORT, VARIABLE] = Array.from("flnosv", (key) => key.charCodeAt(0));
const { mul: MUL, sum: SUM, ifElse: IF_ELSE } = codes;
/** Most files spend more than this on each operation or variable. */
const BYTES_PER_STEP = 8;

/** Reads expressions in prefix notation into a draft, on stacks of its own so that depth is no limit. */
export class ExpressionReader {
  readonly #scanner: Scanner;
  readonly #variables: readonly (Operand | undefined)[];
  readonly #functions: ReadonlyMap<number, string>;
  readonly #draft: Draft;
  /** By variable: its place among the draft's operands, or −1. */
  readonly #places: Int32Array;
  /** References in the draft. */
  readonly #operands: number[] = [];
  readonly #open: Operation[] = [];
  /** For each open operation, the heights of the operand stack when it began and when it is complete. */
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  /** And the draft's length when it began. */
  readonly #firstSteps: number[] = [];

  /** `variables` goes on with the defined variables, as far as they have been read. */
  constructor(
    scanner: Scanner,
    variables: readonly (Operand | undefined)[],
    functions: ReadonlyMap<number, string>,
  ) {
    this.#scanner = scanner;
    this.#draft = new Draft(Math.floor(scanner.size / BYTES_PER_STEP));
    this.#variables = variables;
    this.#places = new Int32Array(variables.length).fill(-1);
    this.#functions = functions;
  }

  read(): Operand {
    const draft = this.#draft;
    const operands = this.#operands;
    const open = this.#open;
    const starts = this.#starts;
    const ends = this.#ends;
    let height = 0;
    let depth = 0;
    do {
      const key = this.#scanner.key();
      if (key === OPERATION) {
        const operation = this.#operation();
        open[depth] = operation;
        starts[depth] = height;
        this.#firstSteps[depth] = draft.length;
        ends[depth++] = height + (operation.arity || operation.perCount * this.#count());
        continue;
      }
      operands[height++] =
        key === VARIABLE ? this.#refer(this.#variable()) : draft.number(this.#constant(key));
      while (depth > 0 && ends[depth - 1] === height) {
        const { arity, code, compose } = open[--depth];
        const start = starts[depth];
        if (compose) {
          const nodes = draft.takeBack(this.#firstSteps[depth], operands.slice(start, height));
          operands[start] = draft.operand(compose(nodes));
        } else if (code === SUM || code === IF_ELSE) {
          operands[start] = draft.list(code, operands, start, height);
        } else {
          operands[start] = draft.step(code, operands[start], arity === 2 ? operands[start + 1] : NONE);
        }
        height = start + 1;
      }
    } while (depth > 0);
    return draft.finish(operands[0]);
  }

  /** The sum of `count` records, each a variable and its coefficient. */
  readLinear(count: number): Operand {
    const draft = this.#draft;
    const terms = this.#operands;
    let length = 0;
    for (let entry = 0; entry < count; entry++) {
      this.#scanner.nextRecord();
      const variable = this.#variable();
      const coefficient = readFinite(this.#scanner);
      if (coefficient === 0) continue;
      const term = this.#refer(variable);
      terms[length++] = coefficient === 1 ? term : draft.step(MUL, draft.number(coefficient), term);
    }
    if (length === 0) return 0;
    return draft.finish(length === 1 ? terms[0] : draft.list(SUM, terms, 0, length));
  }

  #refer(variable: number): number {
    const draft = this.#draft;
    if (this.#places[variable] >= 0) return draft.again(this.#places[variable]);
    const reference = draft.operand(this.#variables[variable] as Operand);
    if (reference >= 0) this.#places[variable] = draft.first[reference];
    return reference;
  }

  #variable(): number {
    const index = readIndex(this.#scanner, this.#variables.length, "variable");
    if (this.#variables[index] !== undefined) return index;
    return this.#scanner.fail(`variable ${index} is used before its definition`);
  }

  #operation(): Operation {
    const opcode = this.#scanner.integer();
    const operation = OPERATIONS[opcode];
    if (operation) return operation;
    const name = REFUSED_OPERATIONS[opcode];
    return this.#scanner.fail(
      name ? `the operation "${name}" (o${opcode}) is not supported` : `there is no operation o${opcode}`,
    );
  }

  #count(): number {
    this.#scanner.nextRecord();
    return readCount(this.#scanner) || this.#scanner.fail("an operation has no operands");
  }

  #constant(key: number): number {
    const scanner = this.#scanner;
    if (key === NUMBER) return scanner.real();
    if (key === SHORT) return scanner.shortInteger();
    if (key === LONG) return scanner.integer();
    if (key !== CALL) return failOnKey(scanner, key, "an operation, a variable or a number");
    const index = scanner.integer();
    return scanner.fail(`the imported function "${this.#functions.get(index) ?? index}" is not supported`);
  }
}
