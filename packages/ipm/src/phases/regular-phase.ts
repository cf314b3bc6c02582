import { BARRIER_TOLERANCE_FACTOR } from "../barrier/monotone-barrier.ts";
import type { KktSystem } from "../kkt/kkt-system.ts";
import { LineSearch } from "../line-search/line-search.ts";
import type { Obstacle, Phase } from "../method/iterate.ts";
import { Point } from "../method/point.ts";
import type { State } from "../method/state.ts";
import type { Settings } from "../options.ts";
import type { ScaledProblem } from "../problem/scaled-problem.ts";
import { type Convergence, isStationary, measureConvergence } from "./convergence.ts";
import type { Ending, Monitor } from "./monitor.ts";
import { NoiseFloor } from "./noise-floor.ts";
import { restore } from "./restoration-phase.ts";

const DIVERGENT = 1e20;
/** Clipping moves a variable by about 1e-8, which ordinary curvature may turn into this much error. */
const CLIPPED_TOLERANCE = 3e-7;

/** What both phases of one solve share. */
export interface SolveContext {
  readonly problem: ScaledProblem;
  readonly kktSystem: KktSystem;
  readonly settings: Settings;
  readonly monitor: Monitor;
  readonly derivativeNoise: number;
}

/** Iterates on the user's program, and decides how the solve ends. */
export class RegularPhase implements Phase<Ending> {
  readonly state: State;
  readonly lineSearch: LineSearch;
  readonly smallestBarrier: number;
  private readonly context: SolveContext;
  private readonly noiseFloor: NoiseFloor;
  private readonly scratch: Float64Array;
  private readonly startingObjective: number;
  private lastAcceptable: Point | undefined;
  private acceptableStreak = 0;

  constructor(state: State, context: SolveContext) {
    const { tolerance, complementarityTolerance } = context.settings;
    const target = Math.min(tolerance, complementarityTolerance * context.problem.scaling.objective);
    this.state = state;
    this.context = context;
    this.startingObjective = state.current.objective;
    this.scratch = state.layout.arena.reals(Math.max(2 * state.layout.rowCount, state.layout.variableCount));
    this.lineSearch = new LineSearch(state, 1e4);
    this.smallestBarrier = target / (BARRIER_TOLERANCE_FACTOR + 1);
    this.noiseFloor = new NoiseFloor(state, context.derivativeNoise);
  }

  measure(): Convergence {
    return measureConvergence(this.state, this.context.problem, this.context.settings, this.scratch);
  }

  /** Whether the multipliers still fit at `x`, the current point clipped to its true bounds. */
  async holdsAt(x: Float64Array): Promise<boolean> {
    const { state } = this;
    const { problem, settings } = this.context;
    state.current.primal.set(x);
    await problem.differentiate(state.current);
    state.current.measureStationarity();
    state.optimality.measure(state.current);
    return isStationary(state, problem, Math.max(settings.tolerance, CLIPPED_TOLERANCE), this.scratch);
  }

  async review(): Promise<Ending | undefined> {
    const { state } = this;
    const { problem, settings, monitor } = this.context;
    state.dualNoise = this.noiseFloor.estimate(state);
    const { error, violation, isOptimal, isAcceptable } = this.measure();
    const objective = state.current.objective / problem.scaling.objective;
    monitor.record(state, { phase: "regular", objective, primalInfeasibility: violation });

    if (isOptimal) {
      const limit = ` to ${error.toExponential(1)}, the noise floor of the derivatives`;
      return {
        status: "optimal",
        message: `Found a local optimum${error > settings.tolerance ? limit : ""}.`,
      };
    }
    this.acceptableStreak = isAcceptable ? this.acceptableStreak + 1 : 0;
    if (isAcceptable) {
      this.lastAcceptable ??= new Point(state.layout);
      this.lastAcceptable.copyFrom(state.current);
      if (this.acceptableStreak === settings.acceptableIterations) return this.giveUp("");
    }
    const size = state.loops.maxNorm(state.current.primal.subarray(0, state.layout.variableCount));
    // A huge point says nothing about the problem unless it is feasible and better than the start.
    if (size > DIVERGENT && violation <= 1e-8 * size && state.current.objective <= this.startingObjective) {
      return { status: "unbounded", message: "The iterates diverge; the problem may be unbounded." };
    }
    return monitor.checkLimits();
  }

  async recover(obstacle: Obstacle): Promise<Ending | undefined> {
    if (obstacle === "tiny-step") return this.giveUp("The steps became too small to change the point.");
    const isFeasible = this.state.current.infeasibility <= 0.01 * this.context.settings.tolerance;
    if (isFeasible || this.measure().isAcceptable) {
      return this.giveUp(
        obstacle === "no-direction"
          ? "No regularization made the Newton system solvable."
          : "No step improves on a feasible point; the functions may not be smooth, or a derivative may be wrong.",
      );
    }
    const ending = await this.state.layout.arena.scoped(() => restore(this, this.context));
    return ending?.status === "failed" || ending?.status === "infeasible"
      ? this.giveUp(ending.message, ending.status)
      : ending;
  }

  /** Ends at the last acceptable point if there was one. */
  private giveUp(message: string, status: Ending["status"] = "failed"): Ending {
    if (!this.lastAcceptable) return { status, message };
    this.state.current.copyFrom(this.lastAcceptable);
    this.state.optimality.measure(this.state.current);
    const error = this.measure().error.toExponential(1);
    return { status: "acceptable", message: `Progress stalled at an optimality error of ${error}.` };
  }
}
