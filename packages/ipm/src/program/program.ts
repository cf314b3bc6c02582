/** A callback may finish at once or return a promise. */
export type Completion = void | Promise<void>;

/** Zero-based positions of a sparse matrix's entries. Entries at one position are summed. */
export interface SparsePattern {
  readonly rows: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
}

/**
 * minimize f(x) subject to constraintLower ≤ g(x) ≤ constraintUpper and variableLower ≤ x ≤ variableUpper.
 *
 * A bound of ±Infinity, or of 1e19 and more in size, is absent. Callbacks fill the arrays that they are
 * handed and must not keep `x`, which only `complete` changes. Derivatives are asked for only at the point whose values were
 * computed last, first derivatives before the Hessian, so a callback may reuse that work.
 */
export interface NonlinearProgram {
  readonly start: ArrayLike<number>;
  readonly variableLower: ArrayLike<number>;
  readonly variableUpper: ArrayLike<number>;
  readonly constraintLower: ArrayLike<number>;
  readonly constraintUpper: ArrayLike<number>;
  /** Rows are constraints and columns are variables. */
  readonly jacobianPattern: SparsePattern;
  /** Stretches of the Jacobian's entries that are the same at every point. Dense blocks within them are read once. */
  readonly constantEntries?: readonly (readonly [start: number, end: number])[] | undefined;
  /** One triangle of the Lagrangian's Hessian. */
  readonly hessianPattern?: SparsePattern | undefined;
  /** Each variable's block, from 0, or -1 for none. Blocks that few variables or rows couple are factored apart. */
  readonly variableBlocks?: ArrayLike<number> | undefined;
  /** The relative error of the derivatives, such as 1e-7 for float32. It limits the reachable tolerance. */
  readonly derivativeNoise?: number | undefined;

  /** Fills g(x) and returns f(x). NaN or an infinity marks a point outside the functions' domain. */
  values(x: Float64Array, constraints: Float64Array): number | Promise<number>;
  /** Fills ∇f(x) and the Jacobian's entries, in the order of its pattern. With `holdsConstants`, the constant ones are already there. */
  derivatives(
    x: Float64Array,
    gradient: Float64Array,
    jacobian: Float64Array,
    holdsConstants?: boolean,
  ): Completion;
  /** Fills objectiveWeight·∇²f(x) + Σ multipliers[i]·∇²gᵢ(x), in the order of its pattern. */
  hessian?(
    x: Float64Array,
    objectiveWeight: number,
    multipliers: Float64Array,
    hessian: Float64Array,
  ): Completion;
  /**
   * Overwrites the variables that equality rows define with their values at the rest of `x`, strictly within their
   * bounds. It runs on each trial point, which then holds those rows however sharply they bend.
   */
  complete?(x: Float64Array): Completion;
  /** Says which row and operation is not finite at `x`, for the message of a solve that cannot start. */
  explainNonFinite?(x: Float64Array): string | undefined | Promise<string | undefined>;
}
