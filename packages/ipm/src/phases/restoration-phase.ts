import { LineSearch } from "../line-search/line-search.ts";
import { iterate, type Obstacle, type Phase } from "../method/iterate.ts";
import { State } from "../method/state.ts";

import { INFEASIBILITY_PRICE, RestorationProblem } from "../problem/restoration-problem.ts";
import type { Ending } from "./monitor.ts";
import type { SolveContext } from "./regular-phase.ts";

/** κ_resto: restoration must cut the infeasibility to this share. */
const REQUIRED_REDUCTION = 0.9;
const LARGEST_KEPT_MULTIPLIER = 1000;
const STALLED: Ending = { status: "failed", message: "Feasibility restoration could make no progress." };
const INFEASIBLE: Ending = {
  status: "infeasible",
  message: "Converged to a point of least infeasibility; the problem may have no feasible point.",
};

/**
 * Looks for a less infeasible point that the regular filter accepts, and leaves it in the regular trial.
 * If the solve ends here instead, the regular phase's current point becomes the last one of restoration.
 */
export async function restore(regular: Phase<Ending>, context: SolveContext): Promise<Ending | undefined> {
  regular.lineSearch.acceptor.forbidReference();
  const problem = new RestorationProblem(
    context.problem,
    regular.state.current,
    context.kktSystem.definingRows,
  );
  const state = await startRestoration(problem, regular.state, context);
  const outcome = await iterate(new RestorationPhase(problem, state, regular, context), context.settings);
  Object.assign(regular.state.report, state.report);
  if (outcome === "restored") {
    regular.lineSearch.resume();
    return undefined;
  }
  await copyToRegularTrial(state, regular.state);
  await resetMultipliers(regular.state);
  regular.state.accept();
  return outcome;
}

class RestorationPhase implements Phase<Ending | "restored"> {
  readonly state: State;
  readonly lineSearch: LineSearch;
  readonly smallestBarrier: number;
  private readonly problem: RestorationProblem;
  private readonly regular: Phase<Ending>;
  private readonly context: SolveContext;
  private readonly targetInfeasibility: number;
  private hasStepped = false;
  private recoveryStreak = 0;
  private hasRecovered = false;

  constructor(problem: RestorationProblem, state: State, regular: Phase<Ending>, context: SolveContext) {
    const { tolerance } = context.settings;
    this.problem = problem;
    this.state = state;
    this.regular = regular;
    this.context = context;
    this.lineSearch = new LineSearch(state, 1e8);
    this.smallestBarrier = tolerance / 1000;
    this.targetInfeasibility = Math.max(REQUIRED_REDUCTION * regular.state.optimality.primal, tolerance);
  }

  async review(): Promise<Ending | "restored" | undefined> {
    const { state, regular } = this;
    const { problem, settings, monitor } = this.context;
    if (!this.hasStepped) {
      this.hasStepped = true;
      return undefined;
    }
    this.recoveryStreak = this.hasRecovered ? this.recoveryStreak + 1 : 0;
    this.hasRecovered = false;
    await copyToRegularTrial(state, regular.state);
    const { trial } = regular.state;
    const infeasibility = state.loops.maxNorm(trial.residuals);
    const isRestored =
      infeasibility <= this.targetInfeasibility && regular.lineSearch.acceptor.acceptsRestored();
    if (isRestored && (await resetMultipliers(regular.state))) return "restored";

    const objective = trial.objective / problem.scaling.objective;
    monitor.record(state, { phase: "restoration", objective, primalInfeasibility: infeasibility });
    const isNearlyFeasible = infeasibility <= 100 * settings.tolerance;
    if (state.optimality.error(0) <= (isNearlyFeasible ? 0.01 : 1) * settings.tolerance) {
      return isNearlyFeasible ? STALLED : INFEASIBLE;
    }
    return monitor.checkLimits();
  }

  /** Restoration's own rows can always be met exactly, by choosing the elastic variables. */
  async recover(obstacle: Obstacle): Promise<Ending | undefined> {
    const { state, regular } = this;
    const { settings } = this.context;
    await copyToRegularTrial(state, regular.state);
    const { residuals } = regular.state.trial;
    const isStationary =
      obstacle === "tiny-step" || state.optimality.error(0) <= settings.acceptableTolerance;
    if (isStationary)
      return state.loops.maxNorm(residuals) <= 100 * settings.tolerance ? STALLED : INFEASIBLE;
    if (this.recoveryStreak >= 2) return STALLED;
    this.hasRecovered = true;
    this.lineSearch.acceptor.forbidReference();
    this.lineSearch.resume();
    state.trial.copyFrom(state.current);
    this.problem.centerElastics(state.trial.primal, residuals, state.barrier);
    return (await state.evaluateTrial()) && (await state.differentiateTrial()) ? undefined : STALLED;
  }
}

async function startRestoration(
  problem: RestorationProblem,
  regular: State,
  context: SolveContext,
): Promise<State> {
  const state = new State(problem, context.kktSystem);
  const { trial } = state;
  const stalled = regular.current;
  state.setBarrier(Math.max(regular.barrier, regular.optimality.primal));
  trial.primal.set(stalled.primal);
  problem.centerElastics(trial.primal, stalled.residuals, state.barrier);
  await state.evaluateTrial();
  trial.boundMultipliers.set(trial.slacks.map((slack) => state.barrier / slack));
  trial.boundMultipliers.set(stalled.boundMultipliers.map((value) => Math.min(value, INFEASIBILITY_PRICE)));
  await state.differentiateTrial();
  state.accept();
  return state;
}

function copyToRegularTrial(restoration: State, regular: State): Promise<boolean> {
  regular.trial.primal.set(restoration.current.primal.subarray(0, regular.layout.primalCount));
  return regular.evaluateTrial();
}

/** Treats all of restoration as one primal step, and takes the bound multipliers' Newton step for it. */
function resetMultipliers(regular: State): Promise<boolean> {
  const { current, trial, barrier } = regular;
  const { addScaled, fractionToBoundary, maxNorm } = regular.loops;
  const changes = regular.step.boundMultipliers;
  changes.set(
    current.boundMultipliers.map(
      (multiplier, bound) => (barrier - multiplier * trial.slacks[bound]) / current.slacks[bound],
    ),
  );
  const length = fractionToBoundary(current.boundMultipliers, changes, regular.boundaryFraction);
  addScaled(trial.boundMultipliers, current.boundMultipliers, length, changes);
  if (maxNorm(trial.boundMultipliers) > LARGEST_KEPT_MULTIPLIER) trial.boundMultipliers.fill(1);
  trial.rowMultipliers.fill(0);
  return regular.differentiateTrial();
}
