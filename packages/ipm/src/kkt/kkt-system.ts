/** How a sparse factorization orders its pivots. "automatic" goes by predicted work, and alone makes use of blocks. */
export type KktOrdering = "automatic" | "minimum-degree" | "nested-dissection";

/** Where the KKT matrix has entries, in the program's numbering. Entries at one position are summed. */
export interface KktStructure {
  readonly variableCount: number;
  readonly rowCount: number;
  /** One triangle. */
  readonly hessian: { readonly rows: Int32Array; readonly columns: Int32Array };
  readonly jacobian: { readonly rows: Int32Array; readonly columns: Int32Array };
  /** The program's: each variable's block, or -1. */
  readonly variableBlocks?: Int32Array | undefined;
  /** The solve's option. */
  readonly ordering?: KktOrdering | undefined;
  /** The solve's option: the most threads that the system may use. */
  readonly threads?: number | undefined;
}

/**
 * The values of
 *
 *     ⎡ H + diag(primalDiagonal)   Jᵀ                  ⎤
 *     ⎣ J                          −diag(dualDiagonal) ⎦
 */
export interface KktMatrix {
  readonly hessian: Float64Array;
  readonly jacobian: Float64Array;
  readonly primalDiagonal: Float64Array;
  readonly dualDiagonal: Float64Array;
  /** The Jacobian has the values that it had in the last call of `factor`. */
  readonly hasSameJacobian?: boolean;
}

/** How many eigenvalues have each sign. */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
  readonly zero: number;
}

/** A way to solve the Newton systems. The caller corrects the inertia and refines the solutions. */
export interface KktSystem {
  /** Rows that can always be met, and that are costly to relax. Restoration holds them as they are. */
  readonly definingRows?: readonly number[];
  /** The matrix's arrays stay unchanged for as long as `solve` is called with this factorization. */
  factor(matrix: KktMatrix): Inertia;
  /** Overwrites a right-hand side, variables first and then rows, with the solution. */
  solve(vector: Float64Array): void;
  /** Makes later factorizations more careful. False if there is no more care to take. */
  improve(): boolean;
}

/** Makes a `KktSystem` for matrices of one structure. */
export type KktSystemFactory = (structure: KktStructure) => KktSystem;
