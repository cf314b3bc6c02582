import { type Address, Engine } from "./engine.ts";
import { MatrixInputError, SingularMatrixError } from "./errors.ts";
import { usableThreads } from "./generated/team.ts";
import { type LoadedOrdering, loadBlocks, loadOrdering, type Ordering } from "./ordering.ts";
import { checkFinite, checkLength, type Pattern, toTriplets } from "./pattern.ts";
import { ReplanPolicy } from "./replan-policy.ts";
import { ScalingPolicy } from "./scaling-policy.ts";

/** The trade between stability and sparsity in LDLᵀ, and its threads. */
export interface LdlOptions {
  /** No entry of L exceeds its inverse. Above 0 and at most 0.5; lower is sparser and less stable. Default 0.01. */
  readonly pivotThreshold?: number | undefined;
  /** The order of elimination, which pivoting may still depart from. Default "automatic": by predicted work. */
  readonly ordering?: Ordering | undefined;
  /** Each row's block, from 0, or -1 for none. The automatic order takes one block at a time, if that predicts less work. */
  readonly blocks?: ArrayLike<number> | undefined;
  /** The most threads that factor. No result depends on it. Default: the cores that the process may use; 1 in a browser or a worker. */
  readonly threads?: number | undefined;
}

/** How many eigenvalues are positive, negative and zero. */
export interface Inertia {
  readonly positive: number;
  readonly negative: number;
  readonly zero: number;
}

/** The size of a factor, and how much pivoting it took. */
export interface FactorStatistics {
  /** Stored entries of L and D, explicit zeros included. */
  readonly entries: number;
  readonly fronts: number;
  readonly largestFront: number;
  readonly twoByTwoPivots: number;
  /** How many times a pivot was passed on to a later front. */
  readonly delayedPivots: number;
}

/** Enough for the analysis and the factor of a typical sparse KKT matrix. */
const BYTES_PER_ENTRY = 256;
/** With fewer entries, a matrix has too little work for threads unless it fills in almost wholly. */
const FEWEST_THREADED_ENTRIES = 10_000;
const MAX_REFINEMENT_STEPS = 10;
/** A pivot that vanished under more element growth than this may be the fault of a lax threshold. */
const TRUSTED_GROWTH = 1e3;
const CAREFUL_THRESHOLD = 0.01;

/** The factorization P·S·A·S·Pᵀ = L·D·Lᵀ of symmetric matrices that share one pattern. */
export class SparseLdl {
  readonly size: number;
  readonly #entryCount: number;
  readonly #threads: number;
  readonly #engine: Engine;
  readonly #ordering: LoadedOrdering;
  readonly #blocks: Address;
  readonly #replanPolicy: ReplanPolicy;
  readonly #scalingPolicy: ScalingPolicy;
  readonly #tally: Address;
  #vectorView: Float64Array = new Float64Array(0);
  #threshold = CAREFUL_THRESHOLD;
  /** 0 while there is no plan. */
  #ldl: Address = 0;
  #inertia: Inertia | undefined;

  /** @internal */
  constructor(pattern: Pattern, options: LdlOptions = {}) {
    const triplets = toTriplets(pattern);
    const { size, rows } = triplets;
    this.pivotThreshold = options.pivotThreshold ?? CAREFUL_THRESHOLD;
    this.size = size;
    this.#entryCount = rows.length;
    const { threads } = options;
    if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1)) {
      throw new MatrixInputError("threads", `is ${threads}, but must be a whole number, 1 or more`);
    }
    this.#threads = rows.length < FEWEST_THREADED_ENTRIES ? 1 : usableThreads(threads);
    this.#engine = new Engine(triplets, BYTES_PER_ENTRY * (size + rows.length), this.#threads);
    this.#tally = this.#engine.routines.createTally();
    this.#ordering = loadOrdering(this.#engine, size, options.ordering ?? "automatic");
    this.#blocks = loadBlocks(this.#engine, size, options.blocks);
    this.#replanPolicy = new ReplanPolicy(size);
    this.#scalingPolicy = new ScalingPolicy(rows.length);
  }

  /** Takes effect at the next factorization. */
  get pivotThreshold(): number {
    return this.#threshold;
  }

  set pivotThreshold(threshold: number) {
    if (!(threshold > 0 && threshold <= 0.5)) {
      throw new MatrixInputError("pivotThreshold", `is ${threshold}, but must be above 0 and at most 0.5`);
    }
    this.#threshold = threshold;
  }

  /** Figures of the latest factorization. */
  get statistics(): FactorStatistics {
    const { routines } = this.#engine;
    const tally = this.#tally;
    return {
      entries: routines.factorEntries(tally),
      fronts: routines.frontCount(tally),
      largestFront: routines.largestFront(tally),
      twoByTwoPivots: routines.pairCount(tally),
      delayedPivots: routines.delayCount(tally),
    };
  }

  /** @internal */
  get threadCounts(): { started: number; parts: number; helped: number } {
    return this.#engine.team?.counts ?? { started: 0, parts: 0, helped: 0 };
  }

  /** Factors the matrix with these values, in the order of the pattern. A singular one has `zero > 0`. */
  factor(values: ArrayLike<number>): Inertia {
    const { routines } = this.#engine;
    const tally = this.#tally;
    const hadFullRank = this.#inertia?.zero === 0;
    this.#inertia = undefined;
    checkLength("values", values, this.#entryCount);
    this.#engine.setValues(values);
    const ldl = this.#plan(hadFullRank);
    const keepsScaling = this.#scalingPolicy.tryReuse(this.#threshold, () => routines.scaleAsBefore(ldl));
    if (!keepsScaling && !routines.scaleAfresh(ldl)) {
      this.#scalingPolicy.expire();
      checkFinite("values", values);
    }
    routines.factorLdl(ldl, this.#threshold);
    const isDoubtful = routines.growthAtZero(tally) > TRUSTED_GROWTH || routines.strandedCount(tally) > 0;
    if (isDoubtful && this.#threshold < CAREFUL_THRESHOLD) {
      if (keepsScaling) routines.scaleAfresh(ldl);
      routines.factorLdl(ldl, CAREFUL_THRESHOLD);
    }

    const negative = routines.negativeCount(tally);
    const zero = routines.zeroCount(tally) + routines.strandedCount(tally);
    this.#inertia = { positive: this.size - negative - zero, negative, zero };
    this.#vectorView = this.#engine.viewVector();
    this.#engine.team?.weighMemory();
    return this.#inertia;
  }

  /** Overwrites b with A⁻¹·b by one forward and one backward sweep, with no refinement and no check of b. */
  solveInPlace(vector: Float64Array): void {
    this.#load("vector", vector);
    this.#engine.routines.solveLdl(this.#ldl, this.#engine.vector);
    vector.set(this.#vectorView);
  }

  /** Solves A·x = b with iterative refinement. */
  solve(rhs: ArrayLike<number>): Float64Array {
    this.#load("rhs", rhs);
    const { routines, vector } = this.#engine;
    const backwardError = routines.solveLdlRefined(this.#ldl, vector, MAX_REFINEMENT_STEPS);
    if (!Number.isFinite(backwardError)) {
      checkFinite("rhs", rhs);
      throw new SingularMatrixError(0);
    }
    return this.#vectorView.slice();
  }

  /** Solves for several right-hand sides. */
  solveMany(rightHandSides: Iterable<ArrayLike<number>>): Float64Array[] {
    return Array.from(rightHandSides, (rhs) => this.solve(rhs));
  }

  #plan(hadFullRank: boolean): Address {
    const { routines, matrix, team } = this.#engine;
    const tally = this.#tally;
    const { method, given } = this.#ordering;
    let ldl = this.#ldl;
    // Running out of memory below leaves no plan.
    this.#ldl = 0;
    if (ldl === 0) ldl = routines.planLdl(matrix, tally, method, given, this.#blocks, this.#threads);
    else if (
      hadFullRank &&
      this.#replanPolicy.shouldAdopt(routines.delayCount(tally), routines.factorEntries(tally))
    ) {
      this.#scalingPolicy.expire();
      routines.adoptPivotOrder(ldl);
    }
    if (team) team.size = routines.busyThreads(ldl);
    this.#ldl = ldl;
    return ldl;
  }

  #load(name: string, vector: ArrayLike<number>): void {
    if (!this.#inertia) throw new MatrixInputError("values", "have not been factored: call factor() first");
    if (this.#inertia.zero > 0) throw new SingularMatrixError(this.#inertia.zero);
    checkLength(name, vector, this.size);
    this.#vectorView.set(vector);
  }
}

/** Prepares to factor matrices of this pattern. The ordering waits for the first values, to see their zero diagonals. */
export function analyze(pattern: Pattern, options?: LdlOptions): SparseLdl {
  return new SparseLdl(pattern, options);
}
