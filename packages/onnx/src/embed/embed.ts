import type { Constraint, Model, Operand, Variable } from "@nadir/model";
import type { Network } from "@nadir/nn";
import { createGrayBox, type GrayBox, type GrayBoxOptions } from "../gray-box/gray-box.ts";

export type Formulation = "gray-box";

export interface EmbedOptions extends Omit<GrayBoxOptions, "fixedInputs"> {
  /** The default is "gray-box". */
  readonly formulation?: Formulation | undefined;
}

export interface Embedding extends Pick<GrayBox, "precision" | "runtime" | "loadSeconds" | "release"> {
  /** The network's outputs, for use in the objective and in rows. */
  readonly outputs: readonly Variable[];
  /** What the model gained. */
  readonly added: { readonly variables: readonly Variable[]; readonly constraints: readonly Constraint[] };
}

/**
 * Adds a variable y for each output, started from a forward pass, and the rows y − network(inputs) = 0.
 * An input given as a number costs no derivatives.
 */
export async function embed(
  model: Model,
  network: Network,
  inputs: readonly Operand[],
  { formulation = "gray-box", ...options }: EmbedOptions = {},
): Promise<Embedding> {
  if (formulation !== "gray-box")
    throw new RangeError(`unknown formulation "${formulation}"; use "gray-box"`);
  const fixedInputs = inputs.map((input) => (typeof input === "number" ? input : undefined));
  const varying = inputs.filter((input) => typeof input !== "number");
  const grayBox = await createGrayBox(network, { ...options, fixedInputs });
  const { name, precision, runtime, loadSeconds, release } = grayBox;
  try {
    const start = new Float64Array(network.outputCount);
    grayBox.value(Float64Array.from(await model.startValues(varying)), start);
    // A start at a pole of the network is for the solver to move away from.
    const finiteStart = Array.from(start, (value) => (Number.isFinite(value) ? value : 0));
    const { outputs, constraints } = model.apply(grayBox, varying, { name, start: finiteStart });
    return { outputs, added: { variables: outputs, constraints }, precision, runtime, loadSeconds, release };
  } catch (error) {
    await release();
    throw error;
  }
}
