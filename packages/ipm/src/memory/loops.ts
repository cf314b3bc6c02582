type Reals = Float64Array;
type Integers = Int32Array;

type BlockProduct = (
  columns: Integers,
  height: number,
  values: Reals,
  factor: number,
  vector: Reals,
  target: Reals,
  scratch: Reals,
) => void;
type BlockSizes = (columns: Integers, height: number, values: Reals, vector: Reals, target: Reals) => void;

/** The functions of assembly/. All arrays lie in one arena, and the first one's length is the loop's. */
export interface Loops {
  dot(left: Reals, right: Reals): number;
  oneNorm(vector: Reals): number;
  /** NaN if any entry is NaN. */
  maxNorm(vector: Reals): number;
  /** target = base + factor·direction */
  addScaled(target: Reals, base: Reals, factor: number, direction: Reals): void;
  /** target = factor·source */
  scale(source: Reals, factor: number, target: Reals): void;
  /** target = left∘right */
  multiply(target: Reals, left: Reals, right: Reals): void;
  /** target = values/diagonal */
  divide(target: Reals, values: Reals, diagonal: Reals): void;
  /** target −= left∘right */
  subtractProduct(left: Reals, right: Reals, target: Reals): void;
  /** ‖values/scales‖∞ */
  largestRatio(values: Reals, scales: Reals): number;
  isPrefix(prefix: Reals, vector: Reals): 0 | 1;
  /** target[k] = values[sources[k]] */
  gather(target: Reals, values: Reals, sources: Integers): void;
  /** The longest step, up to 1, that uses up at most `fraction` of any of the positive `values`. */
  fractionToBoundary(values: Reals, changes: Reals, fraction: number): number;

  /** target[k] = scales[rows[k]]·values[sources[k]] */
  gatherScaled(target: Reals, values: Reals, sources: Integers, rows: Integers, scales: Reals): void;
  /** target += M·vector. Swap rows and columns for Mᵀ. */
  addProduct(rows: Integers, columns: Integers, values: Reals, vector: Reals, target: Reals): void;
  /** target += |M|·|vector| */
  addProductSizes(rows: Integers, columns: Integers, values: Reals, vector: Reals, target: Reals): void;
  /** target −= M·vector, for the symmetric M that has these entries `rowOffset` rows further down. */
  subtractSymmetric(
    rows: Integers,
    columns: Integers,
    values: Reals,
    rowOffset: number,
    vector: Reals,
    target: Reals,
  ): void;
  /** changes += (after − before)ᵀ·multipliers, and hasChanged = 1 for each column that differs. */
  addColumnChanges(
    rows: Integers,
    columns: Integers,
    before: Reals,
    after: Reals,
    multipliers: Reals,
    changes: Reals,
    hasChanged: Reals,
  ): void;
  /** target[k] += factor·signs[k]·source[indices[k]] */
  gatherAdd(indices: Integers, signs: Reals, factor: number, source: Reals, target: Reals): void;
  /** target[indices[k]] −= signs[k]·values[k] */
  scatterSubtract(indices: Integers, signs: Reals, values: Reals, target: Reals): void;

  /** target[i, k] = scales[i]·values[i·stride + offsets[k]], for ascending offsets. */
  gatherBlock(
    offsets: Integers,
    height: number,
    values: Reals,
    stride: number,
    scales: Reals,
    target: Reals,
  ): void;
  /** target += factor·M·vector, for the M that has these columns, row by row. `scratch` has room for one row. */
  readonly addBlockProduct: BlockProduct;
  readonly addTransposedBlockProduct: BlockProduct;
  /** target += |M|·|vector| */
  readonly addBlockSizes: BlockSizes;
  readonly addTransposedBlockSizes: BlockSizes;

  /** dualDiagonal[rows[k]] += 1/diagonal[k] */
  foldDiagonal(rows: Integers, diagonal: Reals, dualDiagonal: Reals): void;
  /** residuals[rows[k]] −= slacks[k] */
  subtractSlacks(rows: Integers, slacks: Reals, residuals: Reals): void;
  /** Replaces each inequality's residual by how far its value is out of range, wherever its slack may be. */
  measureBreaches(rows: Integers, slacks: Reals, lower: Reals, upper: Reals, residuals: Reals): void;

  /** Fills the slacks and returns Σ log(slack). A bound whose slack is below `smallest` is moved away. */
  measureSlacks(
    unknowns: Integers,
    signs: Reals,
    values: Reals,
    primal: Reals,
    smallest: number,
    slacks: Reals,
  ): number;
  /** Changes the multipliers so that lowest ≤ multiplier·slack ≤ highest. */
  confineProducts(multipliers: Reals, slacks: Reals, lowest: number, highest: number): void;
  /** summary = the smallest, the largest and the sum of multiplier·slack */
  measureProducts(multipliers: Reals, slacks: Reals, summary: Reals): void;
  /** diagonal += Σ, where Σ = multiplier/slack */
  addBarrierDiagonal(unknowns: Integers, multipliers: Reals, slacks: Reals, diagonal: Reals): void;
  /** target −= μ·∇Σ(damping·slack − log slack) */
  subtractBarrierGradient(
    unknowns: Integers,
    signs: Reals,
    damping: Reals,
    slacks: Reals,
    barrier: number,
    target: Reals,
  ): void;
  /** The slope of Σ(damping·slack − log slack) along the step. */
  barrierSlope(slacks: Reals, damping: Reals, slackSteps: Reals): number;
  /** Fills Δslack, and Δz from slack·Δz + z·Δslack = μ − slack·z. */
  recoverBoundSteps(
    unknowns: Integers,
    signs: Reals,
    multipliers: Reals,
    slacks: Reals,
    barrier: number,
    primalStep: Reals,
    slackSteps: Reals,
    multiplierSteps: Reals,
  ): void;
  /** ‖slack∘z‖² after steps of these lengths. */
  squaredProductsAfter(
    slacks: Reals,
    primalLength: number,
    slackSteps: Reals,
    multipliers: Reals,
    dualLength: number,
    multiplierSteps: Reals,
  ): number;

  /** target[k] = first + k */
  countFrom(target: Integers, first: number): void;
  /** Moves the entries that lie in no dropped row or column to the front, and returns their count. */
  dropEntries(
    rows: Integers,
    columns: Integers,
    sources: Integers,
    dropsRow: Integers,
    dropsColumn: Integers,
  ): number;
  /** marks[indices[k]] = 1 */
  markIndices(indices: Integers, marks: Integers): void;
  /** Takes |values[sources[k]]| into the maximum and the sum of rows[k]. */
  measureRows(rows: Integers, sources: Integers, values: Reals, largest: Reals, sums: Reals): void;
  /** byColumn[columns[k]] = max(itself, byRow[rows[k]]), unless the latter is NaN. */
  raiseColumns(rows: Integers, columns: Integers, byRow: Reals, byColumn: Reals): void;
  /** Moves each bound by `factor` relative to its size, but less where its variable has steep rows. */
  widen(bounds: Reals, steepness: Reals, factor: number): void;
  /** Fills the arrays of a `Bounds`, and returns their length. */
  listBounds(
    lower: Reals,
    upper: Reals,
    unknowns: Integers,
    signs: Reals,
    values: Reals,
    damping: Reals,
  ): number;
}

type Operand = number | Reals | Integers;

/** Wraps each export to take arrays in place of a count and addresses. */
export function bindLoops(exports: WebAssembly.Exports, buffer: ArrayBuffer): Loops {
  const address = (operand: Operand): number => {
    if (typeof operand === "number") return operand;
    if (operand.buffer !== buffer) throw new RangeError("A loop was given an array from outside its arena");
    return operand.byteOffset;
  };
  const bound = Object.entries(exports).map(([name, loop]) => [
    name,
    (...operands: Operand[]) =>
      (loop as CallableFunction)((operands[0] as Reals).length, ...operands.map(address)),
  ]);
  return Object.fromEntries(bound);
}
