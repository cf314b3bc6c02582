import { NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import * as codes from "../codes";
import { integers } from "../support/heap";
import { tape } from "./tape";

/** The most nodes in a nonlinear term, written out as a tree. It bounds all work and recursion per element. */
export const ELEMENT_SIZE = 64;
/** A shared subexpression up to this size is cheaper to repeat than to chain through. */
const REPEAT_SIZE = 20;

/** 1 for a node that is evaluated on its own, and is a leaf to its users. */
export let isIntermediate = NO_INTEGERS;
/** An upper bound on each node's size as a tree; beyond ELEMENT_SIZE it is not kept count of. */
export let treeSize = NO_INTEGERS;

/** Whether a node is a linear map of its arguments. The builders put a constant factor first. */
export function isLinear(node: i32): bool {
  const code = tape.code[node];
  if (code === codes.mul) return tape.first[node] < 0;
  if (code === codes.div) return tape.second[node] < 0;
  return code === codes.add || code === codes.sub || code === codes.neg;
}

/** Cuts the graph where a subexpression is large and shared, or too large to stand under a nonlinear function. */
export function chooseIntermediates(): void {
  isIntermediate = integers(tape.length);
  treeSize = integers(tape.length);
  for (let node = 0; node < tape.length; node++) {
    treeSize[node] = 1;
    if (tape.code[node] >= codes.constant) continue;
    const a = tape.first[node];
    const b = tape.second[node];
    let sizeA = a < 0 || isIntermediate[a] ? 1 : treeSize[a];
    let sizeB = b < 0 || isIntermediate[b] ? 1 : treeSize[b];
    while (sizeA + sizeB >= ELEMENT_SIZE && !isLinear(node)) {
      isIntermediate[sizeA >= sizeB ? a : b] = 1;
      if (sizeA >= sizeB) sizeA = 1;
      else sizeB = 1;
    }
    treeSize[node] = min(1 + sizeA + sizeB, ELEMENT_SIZE + 1);
    if (treeSize[node] > REPEAT_SIZE && tape.uses[node] > 1) isIntermediate[node] = 1;
  }
}
