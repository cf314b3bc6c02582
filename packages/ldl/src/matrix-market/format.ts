import { checkFinite, checkLength, type Pattern, toTriplets } from "../pattern.ts";

/** A symmetric matrix in coordinate format: the lower triangle, with values that read back exactly. */
export function formatMatrix(matrix: Pattern & { readonly values: ArrayLike<number> }): string {
  const { size, rows, columns } = toTriplets(matrix);
  checkLength("values", matrix.values, rows.length);
  checkFinite("values", matrix.values);
  const entries = Array.from(
    matrix.values,
    (value, at) => `${Math.max(rows[at], columns[at]) + 1} ${Math.min(rows[at], columns[at]) + 1} ${value}\n`,
  );
  return `%%MatrixMarket matrix coordinate real symmetric\n${size} ${size} ${rows.length}\n${entries.join("")}`;
}

/** Vectors of one length, as the columns of a matrix in array format. */
export function formatVectors(vectors: readonly ArrayLike<number>[]): string {
  const length = vectors[0]?.length ?? 0;
  const columns = vectors.map((vector, index) => {
    checkLength(`vectors[${index}]`, vector, length);
    checkFinite(`vectors[${index}]`, vector);
    return Array.from(vector, (value) => `${value}\n`).join("");
  });
  return `%%MatrixMarket matrix array real general\n${length} ${vectors.length}\n${columns.join("")}`;
}
