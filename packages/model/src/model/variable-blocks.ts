import { ModelError } from "./model-error.ts";
import type { Variable } from "./variable.ts";

/** Which variables of a model form blocks. */
export class VariableBlocks {
  /** By variable, as far as the last that is in a block. */
  readonly #blockOf: number[] = [];
  #count = 0;

  add(variables: readonly Variable[]): void {
    const blockOf = this.#blockOf;
    const taken = variables.find(({ index }) => blockOf[index] >= 0);
    if (taken) throw new ModelError("block", `${taken.description} is already in a block`);
    for (const { index } of variables) {
      while (blockOf.length < index) blockOf.push(-1);
      blockOf[index] = this.#count;
    }
    this.#count++;
  }

  /** Each variable's block, or -1. Undefined without any block. */
  list(variableCount: number): Int32Array | undefined {
    if (this.#count === 0) return undefined;
    const blocks = new Int32Array(variableCount).fill(-1);
    blocks.set(this.#blockOf);
    return blocks;
  }
}
