// Numbers the quantities of a program: variables, intermediates, rows, parameters, and last the constants.
// Intermediates and rows are the defined quantities. They come in levels, each of which reads only earlier ones.
import { Integers, NO_INTEGERS } from "@nadir/kernels/assembly/arrays";
import { NONE } from "../../src/engine/protocol";
import * as codes from "../codes";
import { integers } from "../support/heap";
import { isIntermediate } from "./choose-intermediates";
import { Call, calls, tape } from "./tape";

export let variableCount = 0;
export let firstRow = 0;
/** Quantities from here on have no derivatives. The one before is the objective. */
export let firstParameter = 0;
export let firstConstant = 0;
/** Level l holds the quantities from levelStart[l] up to levelStart[l + 1]. The rows are the last level. */
export let levelStart = NO_INTEGERS;
export let levelCount = 0;
/** By defined quantity: its reference on the tape, or NONE for a call's output. */
export let definitions = NO_INTEGERS;
/** By node: its quantity, or −1 if it is written out wherever it is used. */
export let quantityOf = NO_INTEGERS;
let callAtQuantity = NO_INTEGERS;

/** The call whose first output this quantity is, if any. */
export function callAt(quantity: i32): Call | null {
  return changetype<Call | null>(callAtQuantity[quantity]);
}

export function layOut(variables: i32, parameterCount: i32): void {
  variableCount = variables;
  // A node's level gives way to its quantity.
  quantityOf = integers(tape.length);
  levelStart = integers(tape.length + 2);
  findLevels(quantityOf);
  const next = integers(levelCount);
  levelStart[0] = variableCount;
  for (let level = 0; level < levelCount; level++) {
    next[level] = levelStart[level];
    levelStart[level + 1] += levelStart[level];
  }
  firstRow = levelStart[levelCount++];
  firstParameter = firstRow + tape.rootCount;
  firstConstant = firstParameter + parameterCount;
  levelStart[levelCount] = firstParameter;

  definitions = integers(firstParameter);
  callAtQuantity = integers(firstParameter);
  for (let node = 0; node < tape.length; node++)
    quantityOf[node] = numberNode(node, quantityOf[node] - 1, next);
  for (let row = 0; row < tape.rootCount; row++) definitions[firstRow + row] = tape.roots[row];
}

/** Finds the first level that may read each node, and counts the quantities of level l in levelStart[l + 1]. */
function findLevels(readyAt: Integers): void {
  for (let node = 0; node < tape.length; node++) {
    const code = tape.code[node];
    const first = tape.first[node];
    let level = 0;
    let quantityCount = isIntermediate[node];
    if (code < codes.constant) {
      const second = tape.second[node];
      level = max(first < 0 ? 0 : readyAt[first], second < 0 ? 0 : readyAt[second]);
    } else if (code === codes.output) {
      level = readyAt[first];
    } else if (code === codes.call) {
      const call = calls[first];
      for (let at = 0; at < call.inputCount; at++) {
        if (call.inputs[at] >= 0) level = max(level, readyAt[call.inputs[at]]);
      }
      quantityCount = call.inputCount + call.outputCount;
    }
    if (quantityCount > 0) {
      level++;
      levelStart[level] += quantityCount;
      levelCount = max(levelCount, level);
    }
    readyAt[node] = level;
  }
}

/** A node's quantity. `next` holds each level's first free one. */
function numberNode(node: i32, level: i32, next: Integers): i32 {
  const code = tape.code[node];
  const first = tape.first[node];
  if (code === codes.variable) return first;
  if (code === codes.parameter) return firstParameter + first;
  if (code === codes.output) return quantityOf[first] + tape.second[node];
  if (code === codes.call) return numberCall(calls[first], level, next);
  if (!isIntermediate[node]) return -1;
  definitions[next[level]] = node;
  next[level] += 1;
  return next[level] - 1;
}

function numberCall(call: Call, level: i32, next: Integers): i32 {
  call.level = level;
  call.firstInput = next[level];
  call.firstOutput = call.firstInput + call.inputCount;
  next[level] = call.firstOutput + call.outputCount;
  for (let at = 0; at < call.inputCount; at++) definitions[call.firstInput + at] = call.inputs[at];
  definitions.from(call.firstOutput).fill(call.outputCount, NONE);
  callAtQuantity[call.firstOutput] = changetype<i32>(call);
  return call.firstOutput;
}
