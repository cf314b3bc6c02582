import type { Layout } from "../graph/lay-out.ts";
import type { ElementGroup } from "../shapes/element-group.ts";
import type { OperatorBlock } from "./operator-block.ts";

/** Zero-based positions of a sparse matrix's entries, without duplicates. */
export interface SparsePattern {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** What the sweeps over a program share. Layout explains the numbering; the last row is the objective. */
export interface System extends Pick<Layout, "variableCount" | "firstRow" | "firstParameter" | "levelStart"> {
  /** By quantity, at the current point. */
  readonly values: Float64Array;
  readonly groups: readonly ElementGroup[];
  readonly blocks: readonly OperatorBlock[];
}
