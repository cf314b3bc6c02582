import { call, type Model, type Operand, type Operator } from "@nadir/model";
import {
  type Embedding as AlgebraicEmbedding,
  type EmbedOptions as AlgebraicOptions,
  embed as embedAlgebraically,
  type Network,
} from "@nadir/nn";
import {
  checkChoice,
  embedReducedSpace,
  hasMaskedOutput,
  isMaskSized,
  kernelOperator,
  NetworkUse,
} from "@nadir/nn/internal";
import { createGrayBox, type GrayBox, type GrayBoxOptions } from "../gray-box/gray-box.ts";
import { RuntimeUnavailableError } from "../runtime/runtime-error.ts";
import { suitsKernels } from "./place-derivatives.ts";

const formulations: readonly FormulationChoice[] = ["gray-box", "reduced-space", "full-space", "auto"];

/** How a network enters a model: as an operator on ONNX Runtime, as one on our kernels, or as variables and rows. */
export type Formulation = "gray-box" | "reduced-space" | "full-space";

/** A formulation, or "auto" for the one that suits the network's size and shape. */
export type FormulationChoice = Formulation | "auto";

/** Each formulation reads its own options and leaves those of the others. */
export interface EmbedOptions
  extends Omit<GrayBoxOptions, "fixedInputs" | "smoothing" | "pointCount">,
    Pick<AlgebraicOptions, "kkt" | "relu" | "inputBounds"> {
  /** The default is "gray-box", but "auto" is usually quicker. */
  readonly formulation?: FormulationChoice | undefined;
}

/** One use of a network in a model, with the runtime that it holds. */
export interface Embedding
  extends AlgebraicEmbedding,
    Pick<GrayBox, "precision" | "loadSeconds" | "release"> {
  /** The one that was asked for, or that "auto" chose. */
  readonly formulation: Formulation;
  /** Only a gray box has one, and not if its derivatives are so sparse that the kernels are quicker. */
  readonly runtime: GrayBox["runtime"] | undefined;
}

/** What computes the derivatives. */
type Engine = Pick<Embedding, "precision" | "runtime" | "loadSeconds" | "release">;

const onKernels: Engine = {
  precision: "float64",
  runtime: undefined,
  loadSeconds: 0,
  release: async () => {},
};

/** Puts a network in a model. An input given as a number costs no derivatives. */
export async function embed(
  model: Model,
  network: Network,
  inputs: ArrayLike<Operand>,
  { formulation = "gray-box", name = "network", kkt, relu, inputBounds, ...options }: EmbedOptions = {},
): Promise<Embedding> {
  checkChoice("formulation", formulation, formulations);
  // Zero leaves the choice to the runtime, and so to the kernels.
  const threads = options.threads === 0 ? undefined : options.threads;
  if (
    formulation === "reduced-space" ||
    formulation === "full-space" ||
    (formulation === "auto" && relu === "complementarity")
  ) {
    const chosen = formulation === "auto" ? "full-space" : formulation;
    const settings = { name, relu, inputBounds, kkt, threads, formulation: chosen };
    return {
      ...(await embedAlgebraically(model, network, inputs, settings)),
      ...onKernels,
      formulation: chosen,
    };
  }

  const use = new NetworkUse(network, inputs, { name, relu, inputBounds, formulation, threads });
  const settings = { name, fixedInputs: use.fixedInputs, smoothing: use.smoothing };
  const inReducedSpace = async (): Promise<Embedding> => ({
    ...(await embedReducedSpace(model, network, use, name)),
    ...onKernels,
    formulation: "reduced-space",
  });
  const { structure } = use;
  const isForKernels = suitsKernels(network, use, options);
  if (isForKernels && formulation === "auto") return inReducedSpace();
  if (isForKernels && structure) {
    return embedGrayBox(
      model,
      network,
      use,
      kernelOperator(network, { ...settings, structure, threads }),
      onKernels,
    );
  }
  const grayBox = await createGrayBox(network, {
    ...options,
    ...settings,
    pointCount: structure?.points.length,
  }).catch((error) => {
    const mayDoWithout =
      formulation === "auto" && options.device === undefined && options.runtime === undefined;
    if (!(mayDoWithout && error instanceof RuntimeUnavailableError)) throw error;
  });
  return grayBox ? embedGrayBox(model, network, use, grayBox, grayBox) : inReducedSpace();
}

/** Adds a variable y for each output, started from a forward pass, and the rows y − network(inputs) = 0. */
async function embedGrayBox(
  model: Model,
  network: Network,
  use: NetworkUse,
  grayBox: Operator,
  { precision, runtime, loadSeconds, release }: Engine,
): Promise<Embedding> {
  const { name } = grayBox;
  try {
    const { starts } = await use.enter(model);
    const start = new Float64Array(grayBox.outputCount);
    grayBox.value(
      starts.filter((_, index) => use.fixedInputs[index] === undefined),
      start,
    );
    const engine = { formulation: "gray-box", precision, runtime, loadSeconds, release } as const;
    // A variable at −1e20 would count as diverged.
    if (start.some(isMaskSized) && hasMaskedOutput(network, use.inputs, starts)) {
      const added = { variables: [], constraints: [] };
      return { ...use.embedding({ outputs: call(...use.callOf(grayBox)), added }), ...engine };
    }
    // A start at a pole of the network is for the solver to move away from.
    const finiteStart = Array.from(start, (value) => (Number.isFinite(value) ? value : 0));
    const { outputs, constraints } = model.apply(...use.callOf(grayBox), { name, start: finiteStart });
    use.defineOutputs(constraints);
    const embedding = use.embedding({ outputs, added: { variables: outputs, constraints } });
    return { ...embedding, ...engine };
  } catch (error) {
    await release();
    throw error;
  }
}
