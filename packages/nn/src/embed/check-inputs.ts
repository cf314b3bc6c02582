import { ModelError } from "@nadir/model";
import type { Network } from "../graph/network.ts";

/** Refuses a list that does not have one entry for each of the network's inputs, or a number that is not finite. */
export function checkInputs({ inputCount }: Network, inputs: readonly unknown[], name: string): void {
  if (inputs.length !== inputCount) {
    throw new ModelError(name, `the network takes ${inputCount} inputs, but was given ${inputs.length}`);
  }
  const invalid = inputs.findIndex((input) => typeof input === "number" && !Number.isFinite(input));
  if (invalid >= 0) throw new ModelError(name, `input ${invalid} is ${inputs[invalid]}`);
}
