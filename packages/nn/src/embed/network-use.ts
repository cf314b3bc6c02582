import {
  type Constraint,
  type Expression,
  ModelError,
  type Operand,
  type Result,
  type Variable,
} from "@nadir/model";
import { forward } from "../evaluate/forward.ts";
import type { Network } from "../graph/network.ts";
import { checkInputs } from "./check-inputs.ts";

/** One use of a network in a model. */
export interface Embedding {
  /** The network's outputs, for use in the objective and in rows. */
  readonly outputs: readonly Expression[];
  /** What the model gained. */
  readonly added: { readonly variables: readonly Variable[]; readonly constraints: readonly Constraint[] };
  /** A plain forward pass at the result's inputs. */
  predict(result: Result): Float64Array;
  /** The largest difference between the outputs in the result and `predict`. */
  gap(result: Result): number;
}

/** What every formulation needs to know of a network and its inputs, checked before the model is changed. */
export class NetworkUse {
  readonly inputs: readonly Operand[];
  /** For each input its number, or undefined if it is an expression. */
  readonly fixedInputs: readonly (number | undefined)[];
  /** The inputs that are not fixed. */
  readonly varying: readonly Operand[];
  readonly #network: Network;

  constructor(network: Network, inputs: ArrayLike<Operand>, name: string) {
    if (typeof inputs?.length !== "number") throw new ModelError(name, "the inputs must be an array");
    this.#network = network;
    this.inputs = Array.from(inputs, (input, index) => {
      if (typeof input === "number") return input;
      if (input?.kind === undefined)
        throw new ModelError(name, `input ${index} is not an expression or a number`);
      return input.constant ?? input;
    });
    checkInputs(network, this.inputs, name);
    this.fixedInputs = this.inputs.map((input) => (typeof input === "number" ? input : undefined));
    this.varying = this.inputs.filter((input) => typeof input !== "number");
  }

  embedding({ outputs, added }: Pick<Embedding, "outputs" | "added">): Embedding {
    const predict = (result: Result): Float64Array => forward(this.#network, result.value(this.inputs));
    const gap = (result: Result): number => {
      const values = result.value(outputs);
      return predict(result).reduce(
        (most, value, index) => Math.max(most, Math.abs(value - values[index])),
        0,
      );
    };
    return { outputs, added, predict, gap };
  }
}

/** Refuses a value of an option that is not among its choices. */
export function checkChoice(option: string, value: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  const list = choices.map((choice) => `"${choice}"`).join(" or ");
  throw new ModelError(option, `expected ${list}, not ${JSON.stringify(value)}`);
}
