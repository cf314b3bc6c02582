export type { Completion, NonlinearProgram, SparsePattern } from "./program.ts";
export type { Iteration, Multipliers, Solution, SolveSeconds, Status } from "./result.ts";
