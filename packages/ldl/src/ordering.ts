import type { Address, Engine } from "./engine.ts";
import { MatrixInputError } from "./errors.ts";
import { checkIndices, checkLength } from "./pattern.ts";

/** How to order the rows for elimination: by a method, or as listed, with each zero-based row once. */
export type Ordering = "automatic" | "minimum-degree" | "nested-dissection" | ArrayLike<number>;

/** In the order of `Method` in assembly/ordering/choose-order.ts. */
const ORDERING_METHODS = ["automatic", "minimum-degree", "nested-dissection"];

/** An ordering as the engine takes it. `given` is 0 unless the rows were listed. */
export interface LoadedOrdering {
  readonly method: number;
  readonly given: Address;
}

/** Checks an ordering in full, and copies a list into the engine. */
export function loadOrdering(engine: Engine, size: number, ordering: Ordering): LoadedOrdering {
  if (typeof ordering === "object") {
    checkPermutation(ordering, size);
    return { method: 0, given: engine.storeIntegers(ordering) };
  }
  const method = ORDERING_METHODS.indexOf(ordering);
  if (method >= 0) return { method, given: 0 };
  const choices = `${ORDERING_METHODS.join(", ")} or a list of the rows`;
  throw new MatrixInputError("ordering", `is ${JSON.stringify(ordering)}, not ${choices}`);
}

/** Checks each row's block, and copies them into the engine. 0 if there are none. */
export function loadBlocks(engine: Engine, size: number, blocks: ArrayLike<number> | undefined): Address {
  if (blocks === undefined) return 0;
  checkLength("blocks", blocks, size);
  for (let row = 0; row < size; row++) {
    const block = blocks[row];
    if (block !== (block | 0) || block < -1) {
      throw new MatrixInputError("blocks", `is ${block}, not a block's number from 0, or -1 for none`, row);
    }
  }
  return engine.storeIntegers(blocks);
}

function checkPermutation(order: ArrayLike<number>, size: number): void {
  checkLength("ordering", order, size);
  checkIndices("ordering", order, size);
  const stepOf = new Int32Array(size).fill(-1);
  for (let step = 0; step < size; step++) {
    const row = order[step];
    if (stepOf[row] >= 0) {
      throw new MatrixInputError("ordering", `is ${row}, which ordering[${stepOf[row]}] already lists`, step);
    }
    stepOf[row] = step;
  }
}
