export { FactorTooLargeError, MatrixInputError, SingularMatrixError } from "../errors.ts";
export type { Pattern } from "../pattern.ts";
export { analyzeLu, type LuOptions, type SparseLu } from "./sparse-lu.ts";
