import { type NonlinearProgram, type SolveOptions, solve } from "@nadir/ipm";
import type { Definition } from "../model/definition.ts";
import { ModelError } from "../model/model-error.ts";
import type { Relaxation } from "../model/relaxation.ts";
import { pointCompleter } from "../points/complete-point.ts";
import { byBundle, type PrepareFallback } from "./bundle/solve-by-bundle.ts";
import { directly } from "./direct.ts";
import { withFewVisits } from "./few-visits/few-visits.ts";
import type { OperatorProxy } from "./few-visits/operator-proxy.ts";
import { fromManyStarts, type MultistartOptions } from "./multistart/from-many-starts.ts";
import type { OuterMethod, Search } from "./outer-method.ts";
import { keepingStart } from "./safeguards/keep-start.ts";
import { leavingSaddle } from "./safeguards/leave-saddle.ts";
import { withMeasuredScale } from "./safeguards/measure-scale.ts";
import { byTightening } from "./tightening/solve-by-tightening.ts";
import type { Tightening } from "./tightening/tighten-together.ts";

/** Whether a solve calls the operators at every iterate, works on local models of them, or takes their gradients alone. */
export type Method = "auto" | "direct" | "few-visits" | "bundle";

/** The options that bear on the choice. */
interface Preferences extends MultistartOptions, Pick<SolveOptions, "hessian" | "kktSystem" | "scaling"> {
  readonly method?: Method | undefined;
  readonly objectiveScale?: number | "measured" | undefined;
}

/** A compiled model, as one solve sees it. */
interface Subject {
  readonly program: NonlinearProgram;
  readonly definitions: readonly Definition[];
  /** The values that the program's functions read. */
  readonly parameters: Float64Array;
  /** The operators that local models could replace. */
  readonly proxies: readonly OperatorProxy[];
  /** Present if kinks are relaxed. */
  readonly tightening: Tightening | undefined;
  /** Present if `choosesBundle` held. */
  readonly prepareFallback: PrepareFallback | undefined;
}

/** Each row that binds needs cuts of its own, and one bundle holds them all. */
const MOST_BUNDLE_ROWS = { auto: 20, asked: 100 };
/**
 * On a grid, few visits trades about 35 visits for about 10 further iterations; a network that bends strongly takes
 * more. So it is chosen once a visit costs two iterations, each of about 4,000 multiply-adds per nonzero.
 */
const COST_PER_NONZERO = 8000;
const LEAST_COST = 2e7;

/** Stacks the outer methods that a solve needs on the interior-point method. */
export function chooseSearch(subject: Subject, preferences: Preferences): Search {
  const { program, definitions, parameters, tightening, prepareFallback } = subject;
  const { starts, seed, scaling } = preferences;
  const { objectiveScale = tightening && scaling !== "none" ? "measured" : undefined } = preferences;
  const local = chooseLocalMethods(subject, preferences);
  const outermostFirst: OuterMethod[] = [
    ...(starts === undefined ? [] : [fromManyStarts(starts, seed)]),
    ...(prepareFallback ? [byBundle(prepareFallback)] : []),
    ...(objectiveScale === "measured" ? [withMeasuredScale] : []),
    leavingSaddle,
    ...local,
  ];
  const context = { definitions, parameters, complete: pointCompleter(definitions, program, parameters) };
  return outermostFirst.reduceRight<Search>((inner, method) => method(inner, context), solve);
}

/**
 * Asked before compiling, as the bundle method needs neither a Hessian nor prepared relaxations. By default it is
 * chosen if a relaxation is wide, few rows remain beside the definitions' own, and no `kktSystem` is given.
 */
export function choosesBundle(
  allRowCount: number,
  definitions: readonly Definition[],
  relaxations: readonly Relaxation[],
  { method = "auto", kktSystem }: Preferences,
): boolean {
  const rowCount = definitions.reduce(
    (count, { constraints = [] }) => count - constraints.length,
    allRowCount,
  );
  const fits = (most: number) => rowCount <= most && relaxations.every(({ centring }) => centring);
  if (method === "auto")
    return relaxations.some(({ isWide }) => isWide) && fits(MOST_BUNDLE_ROWS.auto) && !kktSystem;
  if (method !== "bundle") return false;
  if (fits(MOST_BUNDLE_ROWS.asked)) return true;
  throw new ModelError(
    "method",
    `"bundle" takes at most ${MOST_BUNDLE_ROWS.asked} rows, and no complementarity; this model has ${rowCount} rows`,
  );
}

function chooseLocalMethods(subject: Subject, preferences: Preferences): OuterMethod[] {
  const { program, definitions, tightening } = subject;
  const modelled = operatorsToModel(subject, preferences);
  // A quadratic model of a nearly kinked function holds only within the kink's width, so few visits cannot help.
  if (tightening) return [keepingStart, byTightening(tightening)];
  // If the only rows are those of one definition, the problem is one with bounds alone.
  const hasOtherRows = program.constraintLower.length > (definitions[0]?.variables.length ?? 0);
  // A start seldom satisfies other rows, and `keepingStart` would spend a visit on testing that.
  if (modelled.length > 0) return [...(hasOtherRows ? [] : [keepingStart]), withFewVisits(modelled)];
  const held = definitions.filter(({ holdsThroughout }) => holdsThroughout || !hasOtherRows);
  return [keepingStart, directly(held, program)];
}

/** The operators to replace by local models. None means the direct method. */
function operatorsToModel(
  { program, proxies }: Subject,
  { method = "auto", hessian }: Preferences,
): readonly OperatorProxy[] {
  if (!["auto", "direct", "few-visits", "bundle"].includes(method)) {
    throw new ModelError(
      "method",
      `expected "auto", "direct", "few-visits" or "bundle", not ${JSON.stringify(method)}`,
    );
  }
  if (method === "direct" || method === "bundle") return [];
  if (hessian === "approximate" || !program.hessianPattern) {
    if (method === "auto") return [];
    throw new ModelError("method", "few-visits needs exact Hessians");
  }
  if (method === "few-visits") return proxies;
  const nonzeros = program.jacobianPattern.rows.length + program.hessianPattern.rows.length;
  const cost = proxies.reduce((total, { real }) => total + (real.cost ?? 0), 0);
  if (cost < Math.max(LEAST_COST, COST_PER_NONZERO * nonzeros)) return [];
  return proxies.filter(({ real }) => (real.cost ?? 0) > 0);
}
