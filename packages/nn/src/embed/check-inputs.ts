import { ModelError, type Operand } from "@nadir/model";
import type { Network } from "../graph/network.ts";
import { inputBehindJump } from "../graph/trace-inputs.ts";

/** Refuses a list that does not have one entry for each of the network's inputs, or NaN or +∞. A mask may be −∞. */
export function checkInputs({ inputCount }: Network, inputs: readonly unknown[], name: string): void {
  if (inputs.length !== inputCount) {
    throw new ModelError(name, `the network takes ${inputCount} inputs, but was given ${inputs.length}`);
  }
  const invalid = inputs.findIndex((input) => Number.isNaN(input) || input === Infinity);
  if (invalid >= 0) throw new ModelError(name, `input ${invalid} is ${inputs[invalid]}`);
}

/** Refuses a network that jumps with an input that a solve may move. No derivative would tell the solver of that. */
export function checkContinuity(network: Network, inputs: readonly Operand[], name: string): void {
  const moves = (input: Operand): boolean => typeof input !== "number" && input.kind !== "parameter";
  const input = inputBehindJump(
    network,
    [...inputs.keys()].filter((index) => moves(inputs[index])),
  );
  if (input === undefined) return;
  throw new ModelError(
    name,
    `a comparison (Less, Greater, Equal or Where) may make the network jump with input ${input}; give that input as a number`,
  );
}

export function checkThreads(threads: number | undefined): void {
  if (threads === undefined || (Number.isInteger(threads) && threads >= 1)) return;
  throw new ModelError("threads", `expected a whole number, 1 or more, not ${threads}`);
}
