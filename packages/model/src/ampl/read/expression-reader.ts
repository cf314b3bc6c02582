import type { Operand } from "@nadir/ad";
import { OPERATIONS, type Operation, REFUSED_OPERATIONS } from "./operations.ts";
import { failOnKey, readCount, readIndex, type Scanner } from "./scanner.ts";

const [CALL, LONG, NUMBER, OPERATION, SHORT, VARIABLE] = Array.from("flnosv", (key) => key.charCodeAt(0));

/** Reads expressions in prefix notation, on stacks of its own so that depth is no limit. */
export class ExpressionReader {
  readonly #scanner: Scanner;
  readonly #variables: readonly (Operand | undefined)[];
  readonly #functions: ReadonlyMap<number, string>;
  readonly #operands: Operand[] = [];
  readonly #open: Operation[] = [];
  /** For each open operation, the heights of the operand stack when it began and when it is complete. */
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];

  /** `variables` goes on with the defined variables, as far as they have been read. */
  constructor(
    scanner: Scanner,
    variables: readonly (Operand | undefined)[],
    functions: ReadonlyMap<number, string>,
  ) {
    this.#scanner = scanner;
    this.#variables = variables;
    this.#functions = functions;
  }

  read(): Operand {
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
        ends[depth++] = height + (operation.arity || operation.perCount * this.#count());
        continue;
      }
      operands[height++] = key === VARIABLE ? this.variable() : this.#constant(key);
      while (depth > 0 && ends[depth - 1] === height) {
        const { direct, ofList } = open[--depth];
        const start = starts[depth];
        if (direct) operands[start] = direct(operands[start], operands[height - 1]);
        else if (ofList) operands[start] = ofList(operands.slice(start, height));
        height = start + 1;
      }
    } while (depth > 0);
    return operands[0];
  }

  variable(): Operand {
    const index = readIndex(this.#scanner, this.#variables.length, "variable");
    return this.#variables[index] ?? this.#scanner.fail(`variable ${index} is used before its definition`);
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
