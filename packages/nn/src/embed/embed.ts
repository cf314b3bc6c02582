import { call, type Model, ModelError, type Operand } from "@nadir/model";
import { addFullSpace } from "../full-space/add-full-space.ts";
import type { Network } from "../graph/network.ts";
import { createReducedSpace } from "../reduced-space/reduced-space.ts";
import type { EmbedOptions } from "./embed-options.ts";
import { checkChoice, type Embedding, NetworkUse } from "./network-use.ts";

const algebraicFormulations = ["reduced-space", "full-space"] as const;

/** Puts a network in a model. An input given as a number costs no derivatives. */
export async function embed(
  model: Model,
  network: Network,
  inputs: ArrayLike<Operand>,
  { formulation = "reduced-space", name = "network", kkt, relu, inputBounds }: EmbedOptions = {},
): Promise<Embedding> {
  if ((formulation as string) === "gray-box") {
    throw new ModelError("formulation", "the gray box needs ONNX Runtime; use the embed of @nadir/onnx");
  }
  checkChoice("formulation", formulation, algebraicFormulations);
  if (kkt !== undefined) checkChoice("kkt", kkt, ["schur", "sparse"]);
  const use = new NetworkUse(network, inputs, { name, formulation, relu, inputBounds });
  const { starts, relaxation } = await use.enter(model);
  if (formulation === "full-space") {
    return use.embedding(
      addFullSpace(model, network, use.inputs, { name, kkt, inputStarts: starts, relaxation, relu }),
    );
  }
  const operator = createReducedSpace(network, {
    name,
    fixedInputs: use.fixedInputs,
    smoothing: use.smoothing,
  });
  return use.embedding({ outputs: call(...use.callOf(operator)), added: { variables: [], constraints: [] } });
}
