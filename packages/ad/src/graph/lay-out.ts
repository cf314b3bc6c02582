import type { Operator } from "../expression/call.ts";
import { codes } from "../functions/function-table.ts";
import { NONE, type Tape } from "./record-tape.ts";

const { constant: CONSTANT, variable: VARIABLE, parameter: PARAMETER, output: OUTPUT, call: CALL } = codes;

/** A call's inputs and then its outputs are consecutive quantities. */
export interface CallSite {
  readonly operator: Operator;
  readonly firstInput: number;
  readonly firstOutput: number;
  readonly level: number;
}

/**
 * Numbers the quantities of a program: variables, intermediates, rows, parameters, and last the constants.
 * Intermediates and rows are the defined quantities. They come in levels, each of which reads only earlier ones.
 */
export interface Layout {
  readonly variableCount: number;
  readonly firstRow: number;
  /** Quantities from here on have no derivatives. */
  readonly firstParameter: number;
  readonly firstConstant: number;
  /** Level l holds the quantities from levelStart[l] up to levelStart[l + 1]. The rows are the last level. */
  readonly levelStart: readonly number[];
  /** By defined quantity, counted from variableCount: its reference on the tape, or NONE for a call's output. */
  readonly definitions: Int32Array;
  /** By node: its quantity, or −1 if it is written out wherever it is used. */
  readonly quantityOf: Int32Array;
  /** In the order of their quantities. */
  readonly sites: readonly CallSite[];
}

export function layOut(
  tape: Tape,
  isIntermediate: Uint8Array,
  variableCount: number,
  parameterCount: number,
): Layout {
  const quantityOf = new Int32Array(tape.length).fill(-1);
  const definitions: number[] = [];
  const sites: CallSite[] = [];
  const levelStart = [variableCount];
  const levels = tape.calls.length > 0 || isIntermediate.includes(1) ? findLevels(tape, isIntermediate) : [];
  for (const [level, nodes] of levels.entries()) {
    for (const node of nodes) {
      const next = variableCount + definitions.length;
      if (tape.code[node] === CALL) {
        const { operator, inputs } = tape.calls[tape.first[node]];
        quantityOf[node] = next + inputs.length;
        sites.push({ operator, firstInput: next, firstOutput: quantityOf[node], level });
        for (const input of inputs) definitions.push(input);
        for (let output = 0; output < operator.outputCount; output++) definitions.push(NONE);
      } else {
        quantityOf[node] = next;
        definitions.push(node);
      }
    }
    levelStart.push(variableCount + definitions.length);
  }
  const firstRow = variableCount + definitions.length;
  const firstParameter = firstRow + tape.roots.length;
  levelStart.push(firstParameter);
  numberLeaves(tape, quantityOf, firstParameter);
  const withRows = new Int32Array(firstParameter - variableCount);
  withRows.set(definitions);
  withRows.set(tape.roots, definitions.length);
  const firstConstant = firstParameter + parameterCount;
  return {
    variableCount,
    firstRow,
    firstParameter,
    firstConstant,
    levelStart,
    definitions: withRows,
    quantityOf,
    sites,
  };
}

/** The intermediates and calls of each level. */
function findLevels({ length, code, first, second, calls }: Tape, isIntermediate: Uint8Array): number[][] {
  const levels: number[][] = [];
  const readyAt = new Int32Array(length);
  for (let node = 0; node < length; node++) {
    let level = 0;
    if (code[node] < CONSTANT) {
      level = Math.max(
        first[node] < 0 ? 0 : readyAt[first[node]],
        second[node] < 0 ? 0 : readyAt[second[node]],
      );
    } else if (code[node] === OUTPUT) {
      level = readyAt[first[node]];
    } else if (code[node] === CALL) {
      for (const input of calls[first[node]].inputs) if (input >= 0) level = Math.max(level, readyAt[input]);
    }
    if (isIntermediate[node] || code[node] === CALL) {
      if (level === levels.length) levels.push([]);
      levels[level++].push(node);
    }
    readyAt[node] = level;
  }
  return levels;
}

function numberLeaves(
  { length, code, first, second }: Tape,
  quantityOf: Int32Array,
  firstParameter: number,
): void {
  for (let node = 0; node < length; node++) {
    if (code[node] === VARIABLE) quantityOf[node] = first[node];
    else if (code[node] === PARAMETER) quantityOf[node] = firstParameter + first[node];
    else if (code[node] === OUTPUT) quantityOf[node] = quantityOf[first[node]] + second[node];
  }
}
