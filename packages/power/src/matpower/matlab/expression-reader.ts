import { readRows } from "./read-rows.ts";
import type { Scanner } from "./scanner.ts";
import { columnCount, fromRows, type Matrix, type Value } from "./value.ts";
import type { Selection, Workspace } from "./workspace.ts";

const CONSTANTS = new Map(
  Object.entries({ pi: Math.PI, Inf: Infinity, inf: Infinity, NaN, nan: NaN, true: 1, false: 0 }),
);
const FUNCTIONS = new Map(
  (["sqrt", "abs", "sin", "cos", "tan", "asin", "acos", "atan"] as const).map((name): [string, Unary] => [
    name,
    Math[name],
  ]),
);
type Unary = (entry: number) => number;

const OPERATIONS: Readonly<Record<string, (left: number, right: number) => number>> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "^": (left, right) => left ** right,
};
const SUM = /[ \t]*[+-]/y;
/** Between brackets `1 -2` is two entries, while `1 - 2` and `1-2` are one. */
const SUM_IN_TABLE = /[+-]|[ \t]+[+-](?=[ \t])/y;
const PRODUCT = /[ \t]*\.?[*/]/y;
const POWER = /[ \t]*\.?\^/y;
const FIELDS = /(?:\.[A-Za-z]\w*)*/y;
const MAX_DEPTH = 64;

/** Evaluates arithmetic on numbers and on the file's own tables while it reads. */
export class ExpressionReader {
  readonly #scanner: Scanner;
  readonly #workspace: Workspace;
  #depth = 0;
  #inTable = false;

  constructor(scanner: Scanner, workspace: Workspace) {
    this.#scanner = scanner;
    this.#workspace = workspace;
  }

  read({ inTable } = { inTable: false }): Value {
    if (this.#depth === MAX_DEPTH) this.#scanner.fail(`brackets nest more than ${MAX_DEPTH} deep`);
    const outer = this.#inTable;
    this.#inTable = inTable;
    this.#depth++;
    try {
      const power = (): Value =>
        this.#chain(POWER, this.#primary(), () => this.#signed(() => this.#primary()));
      const product = (): Value => this.#chain(PRODUCT, this.#signed(power), () => this.#signed(power));
      return this.#chain(inTable ? SUM_IN_TABLE : SUM, product(), product);
    } finally {
      this.#inTable = outer;
      this.#depth--;
    }
  }

  /** A name with its fields, such as `mpc.bus`. */
  readPath(): string | undefined {
    const name = this.#scanner.name();
    return name && name + this.#scanner.match(FIELDS);
  }

  /** Reads `rows, columns)`. */
  readSelection(matrix: Matrix): Selection {
    const rows = this.#indices("row", matrix.rows.length);
    this.#scanner.expect(",");
    const columns = this.#indices("column", columnCount(matrix));
    this.#scanner.expect(")");
    return { rows, columns };
  }

  #indices(what: string, count: number): number[] {
    const scanner = this.#scanner;
    const position = (index: Value): number => {
      if (typeof index === "number" && Number.isInteger(index) && index >= 1 && index <= count)
        return index - 1;
      return scanner.fail(`a ${what} must be a whole number from 1 to ${count}`);
    };
    const range = (first: number, last: number): number[] =>
      Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
    const bound = (): Value => (scanner.accept("end") ? count : this.read());
    if (scanner.accept(":")) return range(0, count - 1);
    const first = bound();
    if (scanner.accept(":")) return range(position(first), position(bound()));
    return this.#workspace.toMatrix(first).rows.flat().map(position);
  }

  #chain(operators: RegExp, first: Value, readOperand: () => Value): Value {
    for (let left = first; ; ) {
      if (!this.#inTable) this.#scanner.peek();
      const operator = this.#scanner.match(operators)?.trim();
      if (operator === undefined) return left;
      const right = readOperand();
      const matrices = Number(typeof left !== "number") + Number(typeof right !== "number");
      const isMatrixAlgebra =
        (operator === "*" && matrices === 2) ||
        (operator === "/" && typeof right !== "number") ||
        (operator === "^" && matrices > 0);
      if (isMatrixAlgebra)
        this.#scanner.fail(`"${operator}" on matrices is not supported, only ".${operator}"`);
      left = this.#workspace.combine(left, right, OPERATIONS[operator.slice(-1)]);
    }
  }

  #signed(readOperand: () => Value): Value {
    let isNegative = false;
    for (;;) {
      if (this.#scanner.accept("-")) isNegative = !isNegative;
      else if (!this.#scanner.accept("+")) break;
    }
    const operand = readOperand();
    return isNegative ? this.#workspace.map(operand, (entry) => -entry) : operand;
  }

  #primary(): Value {
    const scanner = this.#scanner;
    const next = scanner.peek();
    if (next === "'" || next === '"') return scanner.quotedText();
    if (scanner.accept("(")) return this.#enclosed();
    if (scanner.accept("[")) {
      const { rows, lines } = readRows(scanner, "]", () => {
        const entry = this.read({ inTable: true });
        return typeof entry === "number" ? entry : scanner.fail("a matrix may hold only numbers");
      });
      return fromRows(rows, lines);
    }
    if (scanner.accept("{")) {
      const { rows } = readRows(scanner, "}", () => {
        const entry = this.read({ inTable: true });
        return typeof entry === "object" ? scanner.fail("a cell may hold only a number or text") : entry;
      });
      return { kind: "cells", rows };
    }
    return scanner.number() ?? this.#named(this.readPath() ?? scanner.unexpected("a value"));
  }

  #enclosed(): Value {
    const value = this.read();
    this.#scanner.expect(")");
    return value;
  }

  #named(name: string): Value {
    const scanner = this.#scanner;
    const workspace = this.#workspace;
    const value = workspace.variables.get(name) ?? CONSTANTS.get(name);
    const hasArguments = (!this.#inTable || scanner.text[scanner.position] === "(") && scanner.accept("(");
    if (value !== undefined) {
      if (!hasArguments) return value;
      const matrix = workspace.toMatrix(value);
      return workspace.select(matrix, this.readSelection(matrix));
    }
    const apply = FUNCTIONS.get(name);
    if (hasArguments && apply) return workspace.map(this.#enclosed(), apply);
    if (hasArguments && name === "size") return this.#size();
    return scanner.fail(`"${name}" is not defined above; a case file is read, not run`);
  }

  #size(): number {
    const matrix = this.#workspace.toMatrix(this.read());
    this.#scanner.expect(",");
    const dimension = this.#enclosed();
    if (dimension !== 1 && dimension !== 2) this.#scanner.fail("the dimension of size must be 1 or 2");
    return dimension === 1 ? matrix.rows.length : columnCount(matrix);
  }
}
