import type { InputBounds } from "./input-bounds.ts";

/** How a network enters a model. */
export interface EmbedOptions {
  /** The default is "reduced-space". So is "auto", unless `relu` needs full space. */
  readonly formulation?: "auto" | "reduced-space" | "full-space" | undefined;
  /** For errors, and for the variables and rows that are added. */
  readonly name?: string | undefined;
  /** How full space solves for a step: by eliminating the network's block, or all as one sparse system. By default it goes by size. */
  readonly kkt?: "schur" | "sparse" | undefined;
  /** How ReLU is relaxed while solving. The default is "smooth"; "complementarity" is for full space. */
  readonly relu?: "smooth" | "complementarity" | undefined;
  /** Narrows the bounds of the inputs that are variables, and adds a row for each other expression. */
  readonly inputBounds?: InputBounds | undefined;
  /** The most threads that share reduced space's dense derivatives. No result depends on it. Default: the cores that the process may use. */
  readonly threads?: number | undefined;
}
