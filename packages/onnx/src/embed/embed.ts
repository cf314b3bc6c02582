import type { Model, Operand } from "@nadir/model";
import {
  type Embedding as AlgebraicEmbedding,
  type EmbedOptions as AlgebraicOptions,
  embed as embedAlgebraically,
  type Network,
} from "@nadir/nn";
import { checkChoice, NetworkUse } from "@nadir/nn/internal";
import { createGrayBox, type GrayBox, type GrayBoxOptions } from "../gray-box/gray-box.ts";

const formulations: readonly Formulation[] = ["gray-box", "reduced-space", "full-space"];

/** How a network enters a model: as an operator on ONNX Runtime, as one on our kernels, or as variables and rows. */
export type Formulation = "gray-box" | "reduced-space" | "full-space";

/** Each formulation reads its own options and leaves those of the others. */
export interface EmbedOptions
  extends Omit<GrayBoxOptions, "fixedInputs" | "smoothing">,
    Pick<AlgebraicOptions, "kkt" | "relu" | "inputBounds"> {
  /** The default is "gray-box". */
  readonly formulation?: Formulation | undefined;
}

/** One use of a network in a model, with the runtime that it holds. */
export interface Embedding
  extends AlgebraicEmbedding,
    Pick<GrayBox, "precision" | "loadSeconds" | "release"> {
  /** Only the gray box has one. */
  readonly runtime: GrayBox["runtime"] | undefined;
}

/** Puts a network in a model. An input given as a number costs no derivatives. */
export async function embed(
  model: Model,
  network: Network,
  inputs: ArrayLike<Operand>,
  { formulation = "gray-box", name = "network", kkt, relu, inputBounds, ...options }: EmbedOptions = {},
): Promise<Embedding> {
  checkChoice("formulation", formulation, formulations);
  const shared = { name, relu, inputBounds };
  if (formulation === "gray-box") {
    const use = new NetworkUse(network, inputs, { ...shared, formulation });
    const { fixedInputs, smoothing } = use;
    return embedGrayBox(
      model,
      use,
      await createGrayBox(network, { ...options, name, fixedInputs, smoothing }),
    );
  }
  const embedding = await embedAlgebraically(model, network, inputs, { ...shared, formulation, kkt });
  return { ...embedding, precision: "float64", runtime: undefined, loadSeconds: 0, release: async () => {} };
}

/** Adds a variable y for each output, started from a forward pass, and the rows y − network(inputs) = 0. */
async function embedGrayBox(model: Model, use: NetworkUse, grayBox: GrayBox): Promise<Embedding> {
  const { name, precision, runtime, loadSeconds, release } = grayBox;
  try {
    const { starts } = await use.enter(model);
    const start = new Float64Array(grayBox.outputCount);
    grayBox.value(
      starts.filter((_, index) => use.fixedInputs[index] === undefined),
      start,
    );
    // A start at a pole of the network is for the solver to move away from.
    const finiteStart = Array.from(start, (value) => (Number.isFinite(value) ? value : 0));
    const { outputs, constraints } = model.apply(...use.callOf(grayBox), { name, start: finiteStart });
    use.defineOutputs(constraints);
    const embedding = use.embedding({ outputs, added: { variables: outputs, constraints } });
    return { ...embedding, precision, runtime, loadSeconds, release };
  } catch (error) {
    await release();
    throw error;
  }
}
