import type { KktOrdering, KktSystemFactory } from "./kkt/kkt-system.ts";
import { ProgramError } from "./program/program-error.ts";
import type { Iteration, Multipliers } from "./result.ts";

/** The solver's tolerances, limits and strategies. */
export interface SolveOptions {
  /** The scaled optimality error to reach. Default 1e-8. */
  readonly tolerance?: number | undefined;
  /** An optimal point breaks no row by more than this, in the program's own units. Default 1e-4. */
  readonly violationTolerance?: number | undefined;
  /** The largest unscaled gradient of the Lagrangian at an optimal point. Default 1. */
  readonly dualTolerance?: number | undefined;
  /** The largest unscaled product of a bound's slack and multiplier at an optimal point. Default 1e-4. */
  readonly complementarityTolerance?: number | undefined;
  /** The error that ends a stalled solve as "acceptable". Default 100 times `tolerance`. */
  readonly acceptableTolerance?: number | undefined;
  /** How many acceptable iterates in a row count as a stall; 0 never stops for this. Default 15. */
  readonly acceptableIterations?: number | undefined;
  /** How often a failed, stalled or crawling solve starts again from its last point. Default 2, or 0 if `acceptableTolerance` is given. */
  readonly restarts?: number | undefined;
  /** Over all restarts. Default 3000. */
  readonly maxIterations?: number | undefined;
  /** Wall-clock seconds, checked once per iteration. Default none. */
  readonly timeLimit?: number | undefined;
  /** "approximate" is limited-memory BFGS. Default "exact" if the program has a Hessian. */
  readonly hessian?: "exact" | "approximate" | undefined;
  /** How many steps limited-memory BFGS remembers. Default 6. */
  readonly hessianMemory?: number | undefined;
  /** Default "monotone" with an exact Hessian and "adaptive" without. */
  readonly barrierStrategy?: "monotone" | "adaptive" | undefined;
  /** The first barrier parameter. Default 0.1; a warm start derives it from the point. */
  readonly initialBarrier?: number | undefined;
  /** How far inside its bounds a cold start is moved, relative to their size. Default 0.01. */
  readonly boundPush?: number | undefined;
  /** How far bounds are widened to give the feasible set an interior. Default 1e-8, or `tolerance` if smaller. */
  readonly boundRelaxation?: number | undefined;
  /** "gradient" scales down each function whose gradient at the start exceeds 100. Default "gradient". */
  readonly scaling?: "gradient" | "none" | undefined;
  /** Multiplies the objective while solving, in place of its gradient scaling. */
  readonly objectiveScale?: number | undefined;
  /** Multipliers of an earlier solution, whose `x` is the program's start. */
  readonly warmStart?: Multipliers | undefined;
  /** Solves the Newton systems. Default `sparseKktSystem`. */
  readonly kktSystem?: KktSystemFactory | undefined;
  /** How the factorization orders its pivots. Default "automatic". */
  readonly ordering?: KktOrdering | undefined;
  /** The most threads that factor and eliminate. No result depends on it. Default: the cores that the process may use; 1 in a browser or a worker. */
  readonly threads?: number | undefined;
  /** Aborting ends the solve as "interrupted", with the last iterate. */
  readonly signal?: AbortSignal | undefined;
  readonly onIteration?: ((iteration: Iteration) => void) | undefined;
}

type WithoutDefault =
  | "initialBarrier"
  | "objectiveScale"
  | "warmStart"
  | "kktSystem"
  | "ordering"
  | "threads"
  | "signal"
  | "onIteration";

export type Settings = Pick<SolveOptions, WithoutDefault> & {
  readonly [Name in Exclude<keyof SolveOptions, WithoutDefault>]-?: NonNullable<SolveOptions[Name]>;
};

type Rule = readonly [expected: string, holds: (value: unknown) => boolean];

const numeric = (expected: string, holds: (value: number) => boolean): Rule => [
  expected,
  (value) => typeof value === "number" && holds(value),
];
const oneOf = (...words: string[]): Rule => [
  words.map((word) => `"${word}"`).join(" or "),
  (value) => words.includes(value as string),
];
const positive = numeric("a finite number above 0", (value) => value > 0 && value < Infinity);
const nonNegative = numeric("a number, 0 or more", (value) => value >= 0);
const count = numeric("a whole number, 0 or more", (value) => value >= 0 && value === Math.floor(value));

const RULES: { readonly [Name in keyof SolveOptions]?: Rule } = {
  tolerance: positive,
  violationTolerance: positive,
  dualTolerance: positive,
  complementarityTolerance: positive,
  acceptableTolerance: positive,
  acceptableIterations: count,
  restarts: count,
  maxIterations: count,
  timeLimit: nonNegative,
  hessian: oneOf("exact", "approximate"),
  hessianMemory: numeric(
    "a whole number from 1 to 200",
    (size) => Number.isInteger(size) && size >= 1 && size <= 200,
  ),
  barrierStrategy: oneOf("monotone", "adaptive"),
  initialBarrier: positive,
  boundPush: positive,
  boundRelaxation: numeric("a number from 0 to 1", (value) => value >= 0 && value <= 1),
  scaling: oneOf("gradient", "none"),
  objectiveScale: positive,
  ordering: oneOf("automatic", "minimum-degree", "nested-dissection"),
  threads: numeric("a whole number, 1 or more", (threads) => Number.isInteger(threads) && threads >= 1),
};

/** Throws a `ProgramError` for an option that `solve` would refuse. */
export function checkSolveOptions(options: SolveOptions): void {
  for (const [name, [expected, holds]] of Object.entries(RULES)) {
    const value = options[name as keyof SolveOptions];
    if (value !== undefined && !holds(value)) {
      throw new ProgramError(name, `must be ${expected}, but is ${String(value)}`);
    }
  }
}

export function resolveOptions(options: SolveOptions, hasHessian: () => boolean): Settings {
  checkSolveOptions(options);
  if (options.hessian === "exact" && !hasHessian()) {
    throw new ProgramError("hessian", 'is "exact", but the program has no Hessian');
  }
  const tolerance = options.tolerance ?? 1e-8;
  const hessian = options.hessian ?? (hasHessian() ? "exact" : "approximate");
  return {
    ...options,
    tolerance,
    violationTolerance: options.violationTolerance ?? 1e-4,
    dualTolerance: options.dualTolerance ?? 1,
    complementarityTolerance: options.complementarityTolerance ?? 1e-4,
    acceptableTolerance: options.acceptableTolerance ?? 100 * tolerance,
    acceptableIterations: options.acceptableIterations ?? 15,
    restarts: options.restarts ?? (options.acceptableTolerance === undefined ? 2 : 0),
    maxIterations: options.maxIterations ?? 3000,
    timeLimit: options.timeLimit ?? Infinity,
    hessian,
    hessianMemory: options.hessianMemory ?? 6,
    barrierStrategy: options.barrierStrategy ?? (hessian === "exact" ? "monotone" : "adaptive"),
    boundPush: options.boundPush ?? 0.01,
    boundRelaxation: options.boundRelaxation ?? Math.min(1e-8, tolerance),
    scaling: options.scaling ?? "gradient",
  };
}
