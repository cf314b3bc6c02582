import { createEngine, type Engine } from "./engine.ts";
import { MatrixInputError, SingularMatrixError } from "./errors.ts";
import { checkFinite, checkLength, type Pattern, toTriplets } from "./pattern.ts";
import { ReplanPolicy } from "./replan-policy.ts";
import { ScalingPolicy } from "./scaling-policy.ts";

/** The trade between stability and sparsity in LDLᵀ. */
export interface LdlOptions {
  /** No entry of L exceeds its inverse. Above 0 and at most 0.5; lower is sparser and less stable. Default 0.01. */
  readonly pivotThreshold?: number | undefined;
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

const MAX_REFINEMENT_STEPS = 10;
/** A pivot that vanished under more element growth than this may be the fault of a lax threshold. */
const TRUSTED_GROWTH = 1e3;
const CAREFUL_THRESHOLD = 0.01;

/** The factorization P·S·A·S·Pᵀ = L·D·Lᵀ of symmetric matrices that share one pattern. */
export class SparseLdl {
  readonly size: number;
  readonly #entryCount: number;
  readonly #engine: Engine;
  readonly #replanPolicy: ReplanPolicy;
  readonly #scalingPolicy: ScalingPolicy;
  readonly #vectorAddress: number;
  #vectorView: Float64Array = new Float64Array(0);
  #threshold = CAREFUL_THRESHOLD;
  #isPlanned = false;
  #inertia: Inertia | undefined;

  /** @internal */
  constructor(pattern: Pattern, options: LdlOptions = {}) {
    const { size, rows, columns } = toTriplets(pattern);
    this.pivotThreshold = options.pivotThreshold ?? CAREFUL_THRESHOLD;
    this.size = size;
    this.#entryCount = rows.length;
    const engine = createEngine(size + rows.length);
    engine.createMatrix(size, rows.length);
    new Int32Array(engine.memory.buffer, engine.rows.value >>> 0, rows.length).set(rows);
    new Int32Array(engine.memory.buffer, engine.columns.value >>> 0, rows.length).set(columns);
    this.#engine = engine;
    this.#replanPolicy = new ReplanPolicy(size);
    this.#scalingPolicy = new ScalingPolicy(rows.length);
    this.#vectorAddress = engine.vector.value >>> 0;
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
    const engine = this.#engine;
    return {
      entries: engine.factorEntries.value,
      fronts: engine.frontCount.value,
      largestFront: engine.largestFront.value,
      twoByTwoPivots: engine.pairCount.value,
      delayedPivots: engine.delayCount.value,
    };
  }

  /** Factors the matrix with these values, in the order of the pattern. A singular one has `zero > 0`. */
  factor(values: ArrayLike<number>): Inertia {
    const engine = this.#engine;
    const hadFullRank = this.#inertia?.zero === 0;
    this.#inertia = undefined;
    checkLength("values", values, this.#entryCount);
    new Float64Array(engine.memory.buffer, engine.values.value >>> 0, this.#entryCount).set(values);
    this.#plan(hadFullRank);
    const keepsScaling = this.#scalingPolicy.tryReuse(this.#threshold, engine.applyScaling);
    if (!keepsScaling && !engine.equilibrate()) {
      this.#scalingPolicy.expire();
      checkFinite("values", values);
    }
    engine.factorFronts(this.#threshold);
    const isDoubtful = engine.growthAtZero.value > TRUSTED_GROWTH || engine.strandedCount.value > 0;
    if (isDoubtful && this.#threshold < CAREFUL_THRESHOLD) {
      if (keepsScaling) engine.equilibrate();
      engine.factorFronts(CAREFUL_THRESHOLD);
    }

    const negative = engine.negativeCount.value;
    const zero = engine.zeroCount.value + engine.strandedCount.value;
    this.#inertia = { positive: this.size - negative - zero, negative, zero };
    this.#vectorView = new Float64Array(engine.memory.buffer, this.#vectorAddress, this.size);
    return this.#inertia;
  }

  /** Overwrites b with A⁻¹·b by one forward and one backward sweep, with no refinement and no check of b. */
  solveInPlace(vector: Float64Array): void {
    this.#load("vector", vector);
    this.#engine.substitute(this.#vectorAddress);
    vector.set(this.#vectorView);
  }

  /** Solves A·x = b with iterative refinement. */
  solve(rhs: ArrayLike<number>): Float64Array {
    this.#load("rhs", rhs);
    const backwardError = this.#engine.solveAndRefine(this.#vectorAddress, MAX_REFINEMENT_STEPS);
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

  #plan(hadFullRank: boolean): void {
    const engine = this.#engine;
    const wasPlanned = this.#isPlanned;
    // Running out of memory below leaves no plan.
    this.#isPlanned = false;
    if (!wasPlanned) engine.plan();
    else if (
      hadFullRank &&
      this.#replanPolicy.shouldAdopt(engine.delayCount.value, engine.factorEntries.value)
    ) {
      this.#scalingPolicy.expire();
      engine.adoptPivotOrder();
    }
    this.#isPlanned = true;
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
