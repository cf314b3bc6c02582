import { analyzeLu, type SparseLu } from "@sparse/ldl/lu";

/** High gains dwarf the diagonal, and pivots off it would cost much fill. */
const PIVOT_THRESHOLD = 1e-5;

/** A sparse square matrix whose entries are added as they turn up. Entries at one place are summed. */
export class GrowingMatrix {
  readonly values: number[] = [];
  private readonly size: number;
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private factors: SparseLu | undefined;

  constructor(size: number) {
    this.size = size;
  }

  /** Gives the entry's place in `values`. */
  add(row: number, column: number, value: number): number {
    this.factors = undefined;
    this.rows.push(row);
    this.columns.push(column);
    return this.values.push(value) - 1;
  }

  /** Undefined if the matrix is singular. */
  factor(): SparseLu | undefined {
    const { size, rows, columns, values } = this;
    if (!values.every(Number.isFinite)) return undefined;
    this.factors ??= analyzeLu({ size, rows, columns }, { pivotThreshold: PIVOT_THRESHOLD });
    return this.factors.factor(values).singular ? undefined : this.factors;
  }
}
