export { InputError } from "@nadir/files";
export { formatMatrix, formatVectors } from "./format.ts";
export { parseMatrix, type SymmetricMatrix } from "./parse-matrix.ts";
export { parseVectors } from "./parse-vectors.ts";
export type { ParseOptions } from "./record-reader.ts";
