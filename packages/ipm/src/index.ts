export { formatIteration, iterationHeader } from "./format-iteration.ts";
export type {
  Inertia,
  KktMatrix,
  KktOrdering,
  KktStructure,
  KktSystem,
  KktSystemFactory,
} from "./kkt/kkt-system.ts";
export type { TriangularBlock } from "./kkt/schur/partition.ts";
export { schurKktSystem } from "./kkt/schur/schur-kkt-system.ts";
export { sparseKktSystem } from "./kkt/sparse-kkt-system.ts";
export { checkSolveOptions, type SolveOptions } from "./options.ts";
export {
  checkDerivatives,
  type DerivativeCheckOptions,
  type DerivativeMismatch,
} from "./program/check-derivatives.ts";
export type { Completion, NonlinearProgram, SparsePattern } from "./program/program.ts";
export { ProgramError } from "./program/program-error.ts";
export type { Iteration, Multipliers, Solution, SolveSeconds, Status } from "./result.ts";
export { solve } from "./solve.ts";
