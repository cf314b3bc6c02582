import { codes } from "../functions/function-table.ts";
import type { Tape } from "./record-tape.ts";

const { add: ADD, sub: SUB, neg: NEG, mul: MUL, div: DIV, constant: CONSTANT } = codes;

/** The most nodes in a nonlinear term, written out as a tree. It bounds all work and recursion per element. */
export const ELEMENT_SIZE = 64;
/** A shared subexpression up to this size is cheaper to repeat than to chain through. */
const REPEAT_SIZE = 20;

/** Whether a node is a linear map of its arguments. The builders put a constant factor first. */
export function isLinear(code: number, first: number, second: number): boolean {
  return (
    code === ADD ||
    code === SUB ||
    code === NEG ||
    (code === MUL && first < 0) ||
    (code === DIV && second < 0)
  );
}

export interface Intermediates {
  /** 1 for a node that is evaluated on its own, and is a leaf to its users. */
  readonly isIntermediate: Uint8Array;
  /** An upper bound on each node's size as a tree; beyond ELEMENT_SIZE it is not kept count of. */
  readonly size: Uint8Array;
}

/** Cuts the graph where a subexpression is large and shared, or too large to stand under a nonlinear function. */
export function chooseIntermediates(tape: Tape): Intermediates {
  const { length, code, first, second, uses } = tape;
  const isIntermediate = new Uint8Array(length);
  const size = new Uint8Array(length).fill(1);
  for (let node = 0; node < length; node++) {
    if (code[node] >= CONSTANT) continue;
    const a = first[node];
    const b = second[node];
    let sizeA = a < 0 || isIntermediate[a] ? 1 : size[a];
    let sizeB = b < 0 || isIntermediate[b] ? 1 : size[b];
    while (sizeA + sizeB >= ELEMENT_SIZE && !isLinear(code[node], a, b)) {
      isIntermediate[sizeA >= sizeB ? a : b] = 1;
      if (sizeA >= sizeB) sizeA = 1;
      else sizeB = 1;
    }
    size[node] = Math.min(1 + sizeA + sizeB, ELEMENT_SIZE + 1);
    if (size[node] > REPEAT_SIZE && uses[node] > 1) isIntermediate[node] = 1;
  }
  return { isIntermediate, size };
}
