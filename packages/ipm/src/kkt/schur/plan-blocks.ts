import type { KktStructure } from "../kkt-system.ts";
import { KEPT, type Partition, partition, type TriangularBlock } from "./partition.ts";

/** Entries of a matrix: where each one's value stands, and its column as a place in the block. */
export interface Entries {
  readonly sources: Int32Array;
  readonly places: Int32Array;
}

/** One block's share of the matrix. Its places number its inputs, then its variables, then its readers. */
export interface BlockPlan {
  /** The kept variables that the block depends on. */
  readonly inputs: readonly number[];
  readonly variables: readonly number[];
  readonly rows: readonly number[];
  /** The kept rows that hold some of the block's variables. */
  readonly readers: readonly number[];
  /** For each row, and then each reader, its entries but for the pivot. A reader's are only those in the block. */
  readonly lines: readonly Entries[];
  readonly pivots: Entries;
  readonly hessian: Entries & { readonly otherPlaces: Int32Array };
}

export interface Plan extends Partition {
  readonly blocks: readonly BlockPlan[];
  /** The entries that lie outside every block. */
  readonly keptJacobian: Int32Array;
  readonly keptHessian: Int32Array;
}

/** Tangents are dense, so a block with many inputs and few entries is better left to the sparse factorization. */
const MOST_TANGENTS_PER_ENTRY = 32;

export function planBlocks(structure: KktStructure, declared: readonly TriangularBlock[]): Plan {
  const { jacobian, hessian, variableCount } = structure;
  const parts = partition(structure, declared);
  const { blockOfVariable, blockOfRow } = parts;
  const [keptJacobian, ...jacobianShares] = shareOut(jacobian, blockOfRow, blockOfVariable, declared.length);
  const [keptHessian, ...hessianShares] = shareOut(
    hessian,
    blockOfVariable,
    blockOfVariable,
    declared.length,
  );
  const placeOf = new Int32Array(variableCount).fill(KEPT);
  const lineOf = new Int32Array(structure.rowCount).fill(KEPT);
  const blocks = declared.map((block, index) => {
    const orders = Array.from(block.variables, (_, order) => order).filter(
      (order) => blockOfVariable[block.variables[order]] === index && blockOfRow[block.rows[order]] === index,
    );
    const variables = orders.map((order) => block.variables[order]);
    const rows = orders.map((order) => block.rows[order]);
    const share = { variables, rows, jacobian: jacobianShares[index], hessian: hessianShares[index] };
    return planBlock(structure, share, placeOf, lineOf);
  });
  const worthwhile = declared.filter((_, index) => {
    const { inputs, lines } = blocks[index];
    const tangentCount = inputs.length * (inputs.length + lines.length);
    return lines.length > 0 && tangentCount <= MOST_TANGENTS_PER_ENTRY * jacobianShares[index].length;
  });
  if (worthwhile.length < declared.length) return planBlocks(structure, worthwhile);
  return { ...parts, blocks, keptJacobian, keptHessian };
}

/** The entries of no block, and then those of each block. */
function shareOut(
  { rows, columns }: KktStructure["jacobian"],
  blockOfRow: Int32Array,
  blockOfColumn: Int32Array,
  blockCount: number,
): Int32Array[] {
  const keys = new Int32Array(rows.length);
  for (let entry = 0; entry < rows.length; entry++) {
    keys[entry] = 1 + Math.max(blockOfRow[rows[entry]], blockOfColumn[columns[entry]]);
  }
  return groupByKey(keys, blockCount + 1);
}

/** For each key, the positions that have it, or the items at those positions. */
function groupByKey(keys: Int32Array, keyCount: number, items?: Int32Array): Int32Array[] {
  const next = new Int32Array(keyCount + 1);
  for (let at = 0; at < keys.length; at++) next[keys[at] + 1]++;
  for (let key = 0; key < keyCount; key++) next[key + 1] += next[key];
  const sorted = new Int32Array(keys.length);
  const groups = Array.from({ length: keyCount }, (_, key) => sorted.subarray(next[key], next[key + 1]));
  for (let at = 0; at < keys.length; at++) sorted[next[keys[at]]++] = items ? items[at] : at;
  return groups;
}

interface Share extends Pick<BlockPlan, "variables" | "rows"> {
  readonly jacobian: Int32Array;
  readonly hessian: Int32Array;
}

/** `placeOf` and `lineOf` are scratch space, all KEPT before and after. */
function planBlock(
  structure: KktStructure,
  share: Share,
  placeOf: Int32Array,
  lineOf: Int32Array,
): BlockPlan {
  const { jacobian, hessian } = structure;
  const { variables, rows } = share;
  const inputs: number[] = [];
  const readers: number[] = [];
  rows.forEach((row, line) => {
    lineOf[row] = placeOf[variables[line]] = line;
  });
  const meet = (variable: number): void => {
    if (placeOf[variable] === KEPT) placeOf[variable] = inputs.push(variable);
  };
  // Key 0 gathers the pivots.
  const keys = new Int32Array(share.jacobian.length);
  for (let at = 0; at < keys.length; at++) {
    const row = jacobian.rows[share.jacobian[at]];
    const variable = jacobian.columns[share.jacobian[at]];
    meet(variable);
    if (lineOf[row] === KEPT) lineOf[row] = rows.length + readers.push(row) - 1;
    keys[at] = lineOf[row] < rows.length && variables[lineOf[row]] === variable ? 0 : 1 + lineOf[row];
  }
  for (const entry of share.hessian) {
    meet(hessian.rows[entry]);
    meet(hessian.columns[entry]);
  }
  const placed = inputs.concat(variables);
  for (const [place, variable] of placed.entries()) placeOf[variable] = place;

  const entriesOf = (sources: Int32Array, columns: Int32Array): Entries => {
    const places = new Int32Array(sources.length);
    for (let at = 0; at < sources.length; at++) places[at] = placeOf[columns[sources[at]]];
    return { sources, places };
  };
  const [pivots, ...lines] = groupByKey(keys, 1 + rows.length + readers.length, share.jacobian).map(
    (sources) => entriesOf(sources, jacobian.columns),
  );
  const otherPlaces = entriesOf(share.hessian, hessian.rows).places;
  const curvature = { ...entriesOf(share.hessian, hessian.columns), otherPlaces };
  for (const variable of placed) placeOf[variable] = KEPT;
  for (const row of rows.concat(readers)) lineOf[row] = KEPT;
  return { inputs, variables, rows, readers, lines, pivots, hessian: curvature };
}
