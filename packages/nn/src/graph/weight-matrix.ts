export type Precision = "float32" | "float64";

/** A row-major matrix of stored weights, zero at first. Products with it are summed in float64. */
export class WeightMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly precision: Precision;
  readonly values: Float32Array | Float64Array;

  constructor(rows: number, columns: number, precision: Precision) {
    this.rows = rows;
    this.columns = columns;
    this.precision = precision;
    this.values = new (precision === "float32" ? Float32Array : Float64Array)(rows * columns);
  }

  /** `output += W·input`, or `Wᵀ·input`. */
  addProduct(input: Float64Array, output: Float64Array, transposed: boolean): void {
    for (let row = 0; row < this.rows; row++) {
      for (let column = 0; column < this.columns; column++) {
        const weight = this.values[row * this.columns + column];
        if (transposed) output[column] += weight * input[row];
        else output[row] += weight * input[column];
      }
    }
  }
}
