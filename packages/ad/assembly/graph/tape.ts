import { Integers, Reals } from "@nadir/kernels/assembly/arrays";
import { checkSize, create, reals } from "../support/heap";
import { List } from "../support/list";

/** The host's tape; see record-tape.ts. */
@unmanaged
export class Tape {
  length: i32;
  code: Integers;
  first: Integers;
  second: Integers;
  uses: Integers;
  constants: Reals;
  constantCount: i32;
  roots: Integers;
  rootCount: i32;
}

/** One use of an operator. Its inputs and then its outputs are consecutive quantities. */
@unmanaged
export class Call {
  inputs: Integers;
  inputCount: i32;
  outputCount: i32;
  isLinear: bool;
  /** Outputs × inputs, written by the host. */
  jacobian: Reals;
  level: i32;
  firstInput: i32;
  firstOutput: i32;
  /** Inputs × inputs, written by the host. Null if the call adds no curvature. */
  hessian: Reals;
}

export let tape = changetype<Tape>(0);
export let calls = changetype<List<Call>>(0);

export function setTape(record: Tape): void {
  tape = record;
  calls = create<List<Call>>();
}

export function addCall(inputs: Integers, inputCount: i32, outputCount: i32, isLinear: bool): Call {
  const call = create<Call>();
  call.inputs = inputs;
  call.inputCount = inputCount;
  call.outputCount = outputCount;
  call.isLinear = isLinear;
  checkSize((inputCount as i64) * outputCount);
  call.jacobian = reals(inputCount * outputCount);
  calls.push(call);
  return call;
}

export function levelOf(call: Call): i32 {
  return call.level;
}

export function firstInputOf(call: Call): i32 {
  return call.firstInput;
}

export function jacobianOf(call: Call): Reals {
  return call.jacobian;
}

export function hessianOf(call: Call): Reals {
  return call.hessian;
}
