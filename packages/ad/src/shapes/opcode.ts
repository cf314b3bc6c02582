import * as protocol from "../engine/protocol.ts";
import { codes } from "../functions/function-table.ts";
import { NUMBER, SLOT } from "./formula.ts";
import { KEEP, RECALL } from "./routine.ts";

const opcodes = new Map([
  [NUMBER, protocol.STEP_NUMBER],
  [SLOT, protocol.STEP_SLOT],
  [RECALL, protocol.STEP_RECALL],
  [KEEP, protocol.STEP_KEEP],
  [codes.add, protocol.STEP_ADD],
  [codes.sub, protocol.STEP_SUB],
  [codes.mul, protocol.STEP_MUL],
  // A unary instruction has its argument in both places.
  [codes.square, protocol.STEP_MUL],
  [codes.div, protocol.STEP_DIV],
  [codes.neg, protocol.STEP_NEG],
  [codes.sqrt, protocol.STEP_SQRT],
  [codes.sin, protocol.STEP_SIN],
  [codes.cos, protocol.STEP_COS],
  [codes.times, protocol.STEP_TIMES],
]);

/** The engine's step for an instruction's code. */
export function opcode(code: number): number {
  return opcodes.get(code) ?? protocol.STEP_HOST + code;
}
