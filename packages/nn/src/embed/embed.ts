import { call, type Model, ModelError, type Operand } from "@nadir/model";
import { addFullSpace } from "../full-space/add-full-space.ts";
import type { Network } from "../graph/network.ts";
import { kernelOperator } from "../reduced-space/reduced-space.ts";
import type { EmbedOptions } from "./embed-options.ts";
import { checkChoice, type Embedding, NetworkUse } from "./network-use.ts";

const algebraicFormulations = ["reduced-space", "full-space", "auto"] as const;

/** Puts a network in a model. An input given as a number costs no derivatives. */
export async function embed(
  model: Model,
  network: Network,
  inputs: ArrayLike<Operand>,
  {
    formulation: asked = "reduced-space",
    name = "network",
    kkt,
    relu,
    inputBounds,
    threads,
  }: EmbedOptions = {},
): Promise<Embedding> {
  if ((asked as string) === "gray-box") {
    throw new ModelError("formulation", "the gray box needs ONNX Runtime; use the embed of @nadir/onnx");
  }
  checkChoice("formulation", asked, algebraicFormulations);
  const suited = relu === "complementarity" ? "full-space" : "reduced-space";
  const formulation = asked === "auto" ? suited : asked;
  if (kkt !== undefined) checkChoice("kkt", kkt, ["schur", "sparse"]);
  const use = new NetworkUse(network, inputs, { name, formulation, relu, inputBounds, threads });
  if (formulation === "reduced-space") return embedReducedSpace(model, network, use, name);
  const { starts, relaxation } = await use.enter(model);
  return use.embedding(
    addFullSpace(model, network, use.inputs, { name, kkt, inputStarts: starts, relaxation, relu }),
  );
}

export async function embedReducedSpace(
  model: Model,
  network: Network,
  use: NetworkUse,
  name: string,
): Promise<Embedding> {
  await use.enter(model);
  const { fixedInputs, smoothing, structure, threads } = use;
  const operator = kernelOperator(network, { name, fixedInputs, smoothing, structure, threads });
  return use.embedding({ outputs: call(...use.callOf(operator)), added: { variables: [], constraints: [] } });
}
