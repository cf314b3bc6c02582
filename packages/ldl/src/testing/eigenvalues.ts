import type { Matrix } from "./matrices.ts";

/** All eigenvalues, by cyclic Jacobi rotations on a dense copy. */
function eigenvalues({ size, rows, columns, values }: Matrix): number[] {
  const dense = Array.from({ length: size }, () => new Float64Array(size));
  for (const [entry, value] of values.entries()) {
    dense[rows[entry]][columns[entry]] += value;
    if (rows[entry] !== columns[entry]) dense[columns[entry]][rows[entry]] += value;
  }
  for (let isDiagonal = false; !isDiagonal; ) {
    isDiagonal = true;
    for (let first = 0; first < size; first++) {
      for (let second = first + 1; second < size; second++) {
        if (Math.abs(dense[first][second]) < 1e-15) continue;
        rotate(dense, first, second);
        isDiagonal = false;
      }
    }
  }
  return dense.map((row, index) => row[index]);
}

function rotate(dense: Float64Array[], first: number, second: number): void {
  const upper = dense[first];
  const lower = dense[second];
  const angle = Math.atan((2 * upper[second]) / (lower[second] - upper[first])) / 2;
  const cosine = Math.cos(angle);
  const sine = Math.sin(angle);
  for (const row of dense) {
    const left = row[first];
    row[first] = cosine * left - sine * row[second];
    row[second] = sine * left + cosine * row[second];
  }
  for (let column = 0; column < dense.length; column++) {
    const above = upper[column];
    upper[column] = cosine * above - sine * lower[column];
    lower[column] = sine * above + cosine * lower[column];
  }
  upper[second] = 0;
  lower[first] = 0;
}

/** The inertia, or undefined when an eigenvalue is neither clearly zero nor clearly not. */
export function denseInertia(matrix: Matrix) {
  const spectrum = eigenvalues(matrix);
  const positive = spectrum.filter((value) => value > 1e-6).length;
  const negative = spectrum.filter((value) => value < -1e-6).length;
  const zero = spectrum.filter((value) => Math.abs(value) < 1e-14).length;
  return positive + negative + zero === matrix.size ? { positive, negative, zero } : undefined;
}
