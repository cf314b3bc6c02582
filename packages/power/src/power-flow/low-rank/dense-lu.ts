/** The LU factors of a small matrix, with partial pivoting. A singular one gives solutions that are not finite. */
export class DenseLu {
  readonly #size: number;
  readonly #entries: Float64Array;
  readonly #swaps: number[] = [];

  /** The entries are by rows, and are overwritten. */
  constructor(size: number, entries: Float64Array) {
    this.#size = size;
    this.#entries = entries;
    for (let step = 0; step < size; step++) {
      let best = step;
      for (let row = step + 1; row < size; row++)
        if (Math.abs(entries[row * size + step]) > Math.abs(entries[best * size + step])) best = row;
      this.#swaps.push(best);
      const top = step * size;
      for (let column = 0; best !== step && column < size; column++) {
        const entry = entries[top + column];
        entries[top + column] = entries[best * size + column];
        entries[best * size + column] = entry;
      }
      for (let start = top + size; start < size * size; start += size) {
        const multiplier = entries[start + step] / entries[top + step];
        entries[start + step] = multiplier;
        if (multiplier === 0) continue;
        for (let column = step + 1; column < size; column++)
          entries[start + column] -= multiplier * entries[top + column];
      }
    }
  }

  /** Replaces a right side by its solution. */
  solve(vector: number[]): void {
    const size = this.#size;
    const entries = this.#entries;
    for (let row = 0; row < size; row++) {
      let sum = vector[this.#swaps[row]];
      vector[this.#swaps[row]] = vector[row];
      for (let column = 0; column < row; column++) sum -= entries[row * size + column] * vector[column];
      vector[row] = sum;
    }
    for (let row = size - 1; row >= 0; row--) {
      let sum = vector[row];
      for (let column = row + 1; column < size; column++)
        sum -= entries[row * size + column] * vector[column];
      vector[row] = sum / entries[row * size + row];
    }
  }
}
