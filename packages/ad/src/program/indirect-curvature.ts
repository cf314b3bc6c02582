import { times } from "../functions/special-functions.ts";
import { IntList } from "../support/int-list.ts";
import { type MergedEntries, mergeEntries } from "../support/merge-entries.ts";
import { checkSize } from "../support/size-limit.ts";
import type { GradientSweep } from "./gradient-sweep.ts";

/** A sparse matrix whose numbers stand in another array, each at `sources[entry]`. */
interface IndexedMatrix extends MergedEntries {
  readonly sources: Int32Array;
}

/** Collects the entries of an IndexedMatrix, each position at most once. */
export class IndexedEntries {
  readonly rows = new IntList();
  private readonly columns = new IntList();
  private readonly sources = new IntList();

  add(row: number, column: number, source: number): void {
    this.rows.push(row);
    this.columns.push(column);
    this.sources.push(source);
  }

  addSymmetric(row: number, column: number, source: number): void {
    this.add(row, column, source);
    if (row !== column) this.add(column, row, source);
  }

  byRows(rowCount: number, columnCount: number): IndexedMatrix {
    const merged = mergeEntries(this.rows.view(), this.columns.view(), rowCount, columnCount);
    const sources = new Int32Array(merged.columns.length);
    for (let at = 0; at < sources.length; at++) sources[merged.positions[at]] = this.sources.data[at];
    return { ...merged, sources };
  }
}

/**
 * The Hessian's part Gᵀ·W·G, where W holds the second derivatives that involve an intermediate and G the
 * quantities' gradients. It is formed row by row as (Gᵀ·W)·G, so nothing is stored per product.
 */
export class IndirectCurvature {
  /** The entries that it adds to the pattern, after those that were there. */
  readonly newRows = new IntList();
  readonly newColumns = new IntList();
  private readonly gradients: GradientSweep;
  private readonly couplings: IndexedMatrix;
  private readonly transposed: IndexedMatrix;
  /** By row: the columns that it reaches, and their places in the Hessian. */
  private readonly targetStart: Int32Array;
  private readonly targetColumns = new IntList();
  private readonly targets = new IntList();
  /** One row of Gᵀ·W by quantity, with the list of the quantities in it, and one row of the result. */
  private readonly mixed: Float64Array;
  private readonly listed: Int32Array;
  private readonly isListed: Uint8Array;
  private readonly sums: Float64Array;

  /** `direct` is the pattern so far, whose first `variableCount` rows are the Hessian's. */
  constructor(
    gradients: GradientSweep,
    couplings: IndexedEntries,
    direct: MergedEntries,
    variableCount: number,
  ) {
    const { begin, end, columns } = gradients.pattern;
    const quantityCount = begin.length;
    this.gradients = gradients;
    this.couplings = couplings.byRows(quantityCount, quantityCount);
    const transposed = new IndexedEntries();
    for (let quantity = 0; quantity < quantityCount; quantity++) {
      if (this.couplings.start[quantity] === this.couplings.start[quantity + 1]) continue;
      for (let entry = begin[quantity]; entry < end[quantity]; entry++)
        transposed.add(columns[entry], quantity, entry);
    }
    this.transposed = transposed.byRows(variableCount, quantityCount);
    this.mixed = new Float64Array(quantityCount);
    this.listed = new Int32Array(quantityCount);
    this.isListed = new Uint8Array(quantityCount);
    this.sums = new Float64Array(variableCount);
    this.targetStart = new Int32Array(variableCount + 1);
    this.findTargets(direct, variableCount);
  }

  /** `weights` holds the numbers of W. */
  addTo(hessian: Float64Array, weights: Float64Array): void {
    const { mixed, listed, sums, targetStart } = this;
    const { entries } = this.gradients;
    const { begin, end, columns } = this.gradients.pattern;
    for (let row = 0; row < sums.length; row++) {
      if (targetStart[row] === targetStart[row + 1]) continue;
      for (let at = this.mixRow(row, weights) - 1; at >= 0; at--) {
        const quantity = listed[at];
        const factor = mixed[quantity];
        for (let entry = begin[quantity], last = end[quantity]; entry < last; entry++) {
          if (columns[entry] <= row) sums[columns[entry]] += times(factor, entries[entry]);
        }
      }
      for (let at = targetStart[row]; at < targetStart[row + 1]; at++) {
        const column = this.targetColumns.data[at];
        hessian[this.targets.data[at]] += sums[column];
        sums[column] = 0;
      }
    }
  }

  /** Lists the quantities in a row of Gᵀ·W and returns their count. Given `weights`, it also computes the row. */
  private mixRow(row: number, weights?: Float64Array): number {
    const { transposed, mixed, listed, isListed } = this;
    const { start, columns, sources } = this.couplings;
    let count = 0;
    for (let at = transposed.start[row]; at < transposed.start[row + 1]; at++) {
      const quantity = transposed.columns[at];
      const factor = this.gradients.entries[transposed.sources[at]];
      for (let entry = start[quantity], last = start[quantity + 1]; entry < last; entry++) {
        const other = columns[entry];
        if (!isListed[other]) {
          isListed[other] = 1;
          listed[count++] = other;
          mixed[other] = 0;
        }
        if (weights) mixed[other] += times(factor, weights[sources[entry]]);
      }
    }
    for (let at = 0; at < count; at++) isListed[listed[at]] = 0;
    return count;
  }

  private findTargets(direct: MergedEntries, variableCount: number): void {
    const { begin, end, columns } = this.gradients.pattern;
    this.checkDensestBlock();
    const takenBy = new Int32Array(variableCount).fill(-1);
    const directPlace = new Int32Array(variableCount).fill(-1);
    for (let row = 0; row < variableCount; row++) {
      for (let at = direct.start[row]; at < direct.start[row + 1]; at++) directPlace[direct.columns[at]] = at;
      for (let at = this.mixRow(row) - 1; at >= 0; at--) {
        for (let entry = begin[this.listed[at]], last = end[this.listed[at]]; entry < last; entry++) {
          const column = columns[entry];
          if (column > row || takenBy[column] === row) continue;
          takenBy[column] = row;
          this.targetColumns.push(column);
          if (directPlace[column] >= direct.start[row]) {
            this.targets.push(directPlace[column]);
          } else {
            this.targets.push(direct.start[variableCount] + this.newRows.length);
            this.newRows.push(row);
            this.newColumns.push(column);
          }
        }
      }
      this.targetStart[row + 1] = this.targets.length;
      checkSize("Hessian", this.targets.length);
    }
  }

  /** Refuses the square of a huge sum at once, before memory fills. */
  private checkDensestBlock(): void {
    const { begin, end } = this.gradients.pattern;
    const { start, columns } = this.couplings;
    for (let quantity = 0; quantity < begin.length; quantity++) {
      for (let entry = start[quantity]; entry < start[quantity + 1]; entry++) {
        const other = columns[entry];
        checkSize("Hessian", ((end[quantity] - begin[quantity]) * (end[other] - begin[other])) / 2);
      }
    }
  }
}
