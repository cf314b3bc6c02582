export interface Matrix {
  size: number;
  rows: number[];
  columns: number[];
  values: number[];
}

export type Random = () => number;

/** Uniform numbers in [0, 1), by a 32-bit mixing function. */
export function seededRandom(seed: number): Random {
  let state = seed;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) / 2 ** 32;
  };
}

export function emptyMatrix(size: number): Matrix {
  return { size, rows: [], columns: [], values: [] };
}

export function addEntry(matrix: Matrix, row: number, column: number, value: number): void {
  matrix.rows.push(row);
  matrix.columns.push(column);
  matrix.values.push(value);
}

export function fromLowerTriangle(triangle: number[][]): Matrix {
  const matrix = emptyMatrix(triangle.length);
  for (const [row, values] of triangle.entries()) {
    for (const [column, value] of values.entries()) if (value !== 0) addEntry(matrix, row, column, value);
  }
  return matrix;
}

export interface KktShape {
  variables: number;
  constraints: number;
  /** Rows that are combinations of two others. */
  redundant: number;
  /** The mean number of entries in a row of H or J. */
  rowLength: number;
  /** The share of variables with a zero diagonal. */
  zeroShare: number;
}

/** [H Jᵀ; J 0] with an indefinite H, a full diagonal pattern, duplicates and entries in both triangles. */
export function randomKkt(shape: KktShape, random: Random): Matrix {
  const { variables, constraints, redundant, rowLength, zeroShare } = shape;
  const matrix = emptyMatrix(variables + constraints + redundant);
  const value = () => (random() < 0.5 ? -1 : 1) * (0.5 + random());
  const pick = (count: number) => Math.floor(random() * count);
  const addRow = (row: number, entries: number[][], factor: number) => {
    for (const [column, entry] of entries) {
      if (random() < 0.5) addEntry(matrix, row, column, factor * entry);
      else addEntry(matrix, column, row, factor * entry);
    }
  };
  const randomRow = (length: number) => Array.from({ length }, () => [pick(variables), value()]);
  for (let row = 0; row < matrix.size; row++) {
    addEntry(matrix, row, row, row < variables && random() >= zeroShare ? value() : 0);
  }
  for (let row = 0; row < variables; row++) addRow(row, randomRow(pick(rowLength)), 1);
  const jacobian = Array.from({ length: constraints }, () => randomRow(1 + pick(2 * rowLength)));
  for (const [index, entries] of jacobian.entries()) addRow(variables + index, entries, 1);
  for (let row = variables + constraints; row < matrix.size; row++) {
    addRow(row, jacobian[pick(constraints)], value());
    addRow(row, jacobian[pick(constraints)], value());
  }
  return matrix;
}

/** The seven-point Laplacian on a cube with zero boundary values, less `shift` on the diagonal. */
export function shiftedLaplacian(side: number, shift: number): Matrix {
  const matrix = emptyMatrix(side ** 3);
  for (let node = 0; node < matrix.size; node++) {
    addEntry(matrix, node, node, 6 - shift);
    for (const stride of [1, side, side * side]) {
      if (Math.floor(node / stride) % side > 0) addEntry(matrix, node, node - stride, -1);
    }
  }
  return matrix;
}

export function randomVector(size: number, random: Random): Float64Array {
  return Float64Array.from({ length: size }, () => 2 * random() - 1);
}

/** ‖b − A·x‖∞ / ‖|A|·|x| + |b|‖∞ */
export function backwardError({ rows, columns, values }: Matrix, x: Float64Array, rhs: Float64Array): number {
  const residual = rhs.slice();
  const magnitude = rhs.map(Math.abs);
  const subtract = (row: number, term: number) => {
    residual[row] -= term;
    magnitude[row] += Math.abs(term);
  };
  for (const [entry, value] of values.entries()) {
    subtract(rows[entry], value * x[columns[entry]]);
    if (rows[entry] !== columns[entry]) subtract(columns[entry], value * x[rows[entry]]);
  }
  const norm = (vector: Float64Array) => vector.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  return norm(residual) / norm(magnitude);
}
