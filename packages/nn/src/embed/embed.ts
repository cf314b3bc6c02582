import { call, type Model, ModelError, type Operand } from "@nadir/model";
import { addFullSpace } from "../full-space/add-full-space.ts";
import type { Network } from "../graph/network.ts";
import { createReducedSpace } from "../reduced-space/reduced-space.ts";
import { checkChoice, type Embedding, NetworkUse } from "./network-use.ts";

const algebraicFormulations = ["reduced-space", "full-space"] as const;

export interface EmbedOptions {
  /** The default is "reduced-space". */
  readonly formulation?: (typeof algebraicFormulations)[number] | undefined;
  /** For errors, and for the variables and rows that are added. */
  readonly name?: string | undefined;
  /** How full space solves for a step: by eliminating the network's block (the default), or all as one sparse system. */
  readonly kkt?: "schur" | "sparse" | undefined;
}

/** Puts a network in a model. An input given as a number costs no derivatives. */
export async function embed(
  model: Model,
  network: Network,
  inputs: ArrayLike<Operand>,
  { formulation = "reduced-space", name = "network", kkt = "schur" }: EmbedOptions = {},
): Promise<Embedding> {
  if ((formulation as string) === "gray-box") {
    throw new ModelError("formulation", "the gray box needs ONNX Runtime; use the embed of @nadir/onnx");
  }
  checkChoice("formulation", formulation, algebraicFormulations);
  checkChoice("kkt", kkt, ["schur", "sparse"]);
  const use = new NetworkUse(network, inputs, name);
  if (formulation === "full-space") {
    const inputStarts = await model.startValues(use.inputs);
    return use.embedding(addFullSpace(model, network, use.inputs, { name, kkt, inputStarts }));
  }
  const operator = createReducedSpace(network, { name, fixedInputs: use.fixedInputs });
  return use.embedding({ outputs: call(operator, use.varying), added: { variables: [], constraints: [] } });
}
