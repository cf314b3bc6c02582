import {
  type Constraint,
  type Expression,
  type Model,
  ModelError,
  type Operand,
  type Operator,
  type Result,
  type Variable,
} from "@nadir/model";
import { forward } from "../evaluate/forward.ts";
import type { UnitVariable } from "../full-space/add-full-space.ts";
import type { Intervals } from "../full-space/propagate-intervals.ts";
import type { Network, NetworkNode } from "../graph/network.ts";
import { hasWideKinks } from "../relu/has-wide-kinks.ts";
import { ReluRelaxation } from "../relu/relu-relaxation.ts";
import { ReluSmoothing } from "../relu/relu-smoothing.ts";
import { isRelu } from "../relu/relu-units.ts";
import { withLoosenessInput } from "../relu/with-looseness-input.ts";
import { findStructure, type Structure } from "../sparse-derivatives/structure.ts";
import { checkContinuity, checkInputs, checkThreads } from "./check-inputs.ts";
import { defineOutputs, defineUnits } from "./define-units.ts";
import type { EmbedOptions } from "./embed-options.ts";
import { checkInputBounds, currentBox, imposeInputBounds } from "./input-bounds.ts";

/** One use of a network in a model. */
export interface Embedding {
  /** The network's outputs, for use in the objective and in rows. */
  readonly outputs: readonly Expression[];
  /** What the model gained. */
  readonly added: { readonly variables: readonly Variable[]; readonly constraints: readonly Constraint[] };
  /** A plain forward pass of the true network at the result's inputs. */
  predict(result: Result): Float64Array;
  /** The largest difference between the outputs in the result and `predict`. */
  gap(result: Result): number;
}

export interface NetworkUseOptions extends Pick<EmbedOptions, "relu" | "inputBounds" | "threads"> {
  readonly name: string;
  readonly formulation: string;
}

/** What every formulation needs to know of a network and its inputs, checked before the model is changed. */
export class NetworkUse {
  readonly inputs: readonly Operand[];
  /** For each input its number, or undefined if it is an expression. */
  readonly fixedInputs: readonly (number | undefined)[];
  /** The inputs that are not fixed. */
  readonly varying: readonly Operand[];
  /** For the operator of a network with ReLU units. */
  readonly smoothing: ReluSmoothing | undefined;
  readonly threads: number | undefined;
  readonly #network: Network;
  readonly #name: string;
  readonly #bounds: Intervals;
  readonly #isPaired: boolean;
  #model: Model | undefined;
  #call: [Operator, readonly Operand[]] | undefined;
  #traced: { readonly structure: Structure | undefined } | undefined;
  #boundRows = new Map<number, Constraint>();
  #starts: Float64Array = new Float64Array();
  #relaxation: ReluRelaxation | undefined;

  constructor(
    network: Network,
    inputs: ArrayLike<Operand>,
    { name, formulation, relu = "smooth", inputBounds = {}, threads }: NetworkUseOptions,
  ) {
    checkChoice("relu", relu, ["smooth", "complementarity"]);
    if (relu === "complementarity" && formulation !== "full-space") {
      throw new ModelError(
        "relu",
        `"complementarity" needs the formulation "full-space", not "${formulation}"`,
      );
    }
    checkThreads(threads);
    this.threads = threads;
    this.#name = name;
    this.#isPaired = relu === "complementarity";
    if (typeof inputs?.length !== "number") throw new ModelError(name, "the inputs must be an array");
    this.#network = network;
    this.inputs = Array.from(inputs, (input, index) => {
      if (typeof input === "number") return input;
      if (input?.kind === undefined)
        throw new ModelError(name, `input ${index} is not an expression or a number`);
      return input.constant ?? input;
    });
    checkInputs(network, this.inputs, name);
    checkContinuity(network, this.inputs, name);
    this.fixedInputs = this.inputs.map((input) => (typeof input === "number" ? input : undefined));
    this.varying = this.inputs.filter((input) => typeof input !== "number");
    this.#bounds = checkInputBounds(this.inputs, inputBounds);
    this.smoothing = network.nodes.some(isRelu) ? new ReluSmoothing() : undefined;
  }

  /** Worked out when first asked for. */
  get structure(): Structure | undefined {
    this.#traced ??= { structure: findStructure(this.#network, this.fixedInputs) };
    return this.#traced.structure;
  }

  /** Begins to change the model, by bounding the inputs. Gives their values at the start. */
  async enter(model: Model): Promise<{ starts: Float64Array; relaxation: ReluRelaxation | undefined }> {
    this.#model = model;
    this.#boundRows = imposeInputBounds(model, this.inputs, { bounds: this.#bounds, name: this.#name });
    this.#starts = await model.startValues(this.inputs);
    this.#relaxation = this.smoothing && new ReluRelaxation(model, this.#network, this.#name);
    return { starts: this.#starts, relaxation: this.#relaxation };
  }

  /** What to call in the model, for an operator that was made with `fixedInputs` and `smoothing`. */
  callOf(operator: Operator): [Operator, readonly Operand[]] {
    const { smoothing, varying } = this;
    this.#call =
      smoothing && this.#relaxation
        ? [withLoosenessInput(operator, smoothing), [...varying, this.#relaxation.looseness]]
        : [operator, varying];
    return this.#call;
  }

  /** Declares the rows that define the outputs as the operator's. */
  defineOutputs(rows: readonly Constraint[]): void {
    this.#relaxation?.define(this.#network.nodes.length - 1, rows);
  }

  /** Completes the use. */
  embedding({
    outputs,
    added,
    units,
  }: Pick<Embedding, "outputs" | "added"> & { readonly units?: readonly UnitVariable[] }): Embedding {
    const { inputs } = this;
    const smoothing = this.#isPaired ? undefined : this.smoothing;
    const looseness = this.#relaxation?.looseness;
    const definition = units
      ? defineUnits(this.#network, inputs, units, smoothing && looseness && { smoothing, looseness })
      : this.#call && added.variables.length > 0 && defineOutputs(...this.#call, added);
    // Off its rows, a normalization's quotient is unbounded, and the solver would chase that.
    if (definition)
      this.#model?.define({ ...definition, holdsThroughout: this.#network.nodes.some(divides) });
    this.#relaxation?.register({
      inputs,
      outputs,
      starts: this.#starts,
      smoothing,
      isWide: !units && hasWideKinks(this.#network, this.varying.length, this.structure),
      box: () => currentBox(inputs, this.#boundRows),
    });
    const predict = (result: Result): Float64Array => forward(this.#network, result.value(inputs));
    return {
      outputs,
      added: { variables: added.variables, constraints: [...added.constraints, ...this.#boundRows.values()] },
      predict,
      gap: (result) => largestDifference(predict(result), result.value(outputs)),
    };
  }
}

function largestDifference(left: Float64Array, right: ArrayLike<number>): number {
  return left.reduce(
    (most, value, index) => (value === right[index] ? most : Math.max(most, Math.abs(value - right[index]))),
    0,
  );
}

function divides(node: NetworkNode): boolean {
  return (
    node.kind === "elementwise" && (node.name === "power" ? node.exponent < 0 : node.name === "reciprocal")
  );
}

/** Refuses a value of an option that is not among its choices. */
export function checkChoice(option: string, value: string, choices: readonly string[]): void {
  if (choices.includes(value)) return;
  const list = choices.map((choice) => `"${choice}"`).join(" or ");
  throw new ModelError(option, `expected ${list}, not ${JSON.stringify(value)}`);
}
