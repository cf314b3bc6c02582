import { forward, type Network } from "@nadir/nn";
import { NetworkBuilder, type SparseMatrix, uniformRows, WeightMatrix } from "@nadir/nn/internal";
import type { BaseSurrogate } from "./base-surrogate.ts";
import type { ConcaveCurve } from "./slope-curve.ts";

/** The outputs for one contingency. */
export interface Block {
  readonly base: BaseSurrogate | undefined;
  /** The correction is the sum of these curves, each a function of the sum of some inputs. */
  readonly curves: readonly (ConcaveCurve & { readonly columns: readonly number[] })[];
  /** What each output is to be at the inputs of `centre`. */
  readonly targets: readonly number[];
  readonly centre: readonly number[];
}

/**
 * Each output is its base surrogate's, if any, plus its block's correction, plus the constant that meets its target. A
 * correction is a linear term less one softplus unit for each bend. All numbers are float32, as ONNX tools expect.
 */
export function assembleNetwork(
  blocks: readonly Block[],
  inputCount: number,
  metadata: Network["metadata"],
): Network {
  const builder = new NetworkBuilder(inputCount);
  const owners = Int32Array.from(blocks.flatMap(({ targets }, block) => targets.map(() => block)));
  let output = builder.sparse(
    addCorrections(builder, blocks, inputCount),
    uniformRows(blocks.length, 1, owners),
  );

  for (const network of new Set(blocks.map(({ base }) => base?.network))) {
    const columns = blocks.find(({ base }) => base?.network === network)?.base?.columns;
    if (!network || !columns) continue;
    const inputs = builder.sparse(builder.input, uniformRows(inputCount, 1, Int32Array.from(columns)));
    const rows = blocks.flatMap(({ base, targets }) =>
      targets.map((_, row) => (base?.network === network ? [base.outputs[row].index] : [])),
    );
    const picked = builder.sparse(builder.network(inputs, network), sumsOf(network.outputCount, rows));
    output = builder.binary("sum", output, picked);
  }

  const unshifted = builder.build(output);
  const centres = new Set(blocks.map(({ centre }) => centre));
  const values = new Map(Array.from(centres, (centre) => [centre, forward(unshifted, centre)]));
  const shifts = Float64Array.from(
    blocks.flatMap(({ targets }) => targets),
    (target, row) => Math.fround(target - (values.get(blocks[owners[row]].centre) as Float64Array)[row]),
  );
  const identity = uniformRows(
    owners.length,
    1,
    owners.map((_, row) => row),
  );
  return builder.build(builder.sparse(output, identity, shifts), metadata);
}

/** Adds a node with one value for each block. */
function addCorrections(builder: NetworkBuilder, blocks: readonly Block[], inputCount: number): number {
  const slopes = new WeightMatrix(blocks.length, inputCount, "float32");
  for (const [block, { curves }] of blocks.entries())
    for (const { columns, slope } of curves)
      for (const column of columns) slopes.values[block * inputCount + column] += slope;
  const linear = builder.dense(builder.input, slopes);

  const bends = blocks.flatMap(({ curves }, block) =>
    curves.flatMap(({ columns, bends }) => bends.map((bend) => ({ ...bend, columns, block }))),
  );
  if (bends.length === 0) return linear;
  const inward = new WeightMatrix(bends.length, inputCount, "float32");
  const outward = new WeightMatrix(blocks.length, bends.length, "float32");
  for (const [unit, { columns, block, drop, width }] of bends.entries()) {
    for (const column of columns) inward.values[unit * inputCount + column] = 1 / width;
    outward.values[block * bends.length + unit] = -drop * width;
  }
  const bias = Float64Array.from(bends, ({ at, width }) => Math.fround(-at / width));
  const hidden = builder.elementwise("softplus", builder.dense(builder.input, inward, { bias }));
  return builder.binary("sum", linear, builder.dense(hidden, outward));
}

function sumsOf(columnCount: number, rows: readonly (readonly number[])[]): SparseMatrix {
  const rowStarts = new Int32Array(rows.length + 1);
  for (const [row, { length }] of rows.entries()) rowStarts[row + 1] = rowStarts[row] + length;
  const columns = Int32Array.from(rows.flat());
  return { columnCount, rowStarts, columns, values: new Float64Array(columns.length).fill(1) };
}
