import { isSolved } from "@nadir/model";
import type { Network } from "@nadir/nn";
import type { Contingency, Grid, ScopfOptions, ScopfSolveOptions } from "@nadir/power";
import type { Surrogate } from "../floor/frequency-floor.ts";
import type { RunMany, RunOptions } from "../simulation/runner.ts";
import type { JobSimulation } from "../simulation/simulate-job.ts";
import { buildStudy, type Study } from "../study/build-study.ts";
import { solveNearest } from "../study/solve-nearest.ts";
import { type Outcome, solveStudy } from "../study/solve-study.ts";
import { coveredContingencies } from "../verify/covered-contingencies.ts";
import { judgeRuns, lowestOf, type Verification, verifyingJob } from "../verify/verify-dispatch.ts";
import { operatingPoint } from "./axes.ts";

/** One solve, and the simulation of its dispatch. */
export interface RefiningRound {
  /** What held the frequency up: nothing, the given surrogate, or a refined one. */
  readonly floor: "none" | "given" | "refined";
  readonly status: Outcome["status"];
  /** The objective: in $/h, unless its kind is "redispatch". */
  readonly cost: number;
  readonly objectiveKind: Outcome["objectiveKind"];
  /** In Hz. There is no simulated frequency if the solve or a run failed. */
  readonly predicted: number | undefined;
  readonly simulated: number | undefined;
  /** The runs since the round before. One that gives slopes counts twice, for its pass back through time. */
  readonly simulations: number;
}

interface RefinedSurrogate {
  readonly network: Network;
  /** Whether a given surrogate is part of it. */
  readonly isCorrection: boolean;
}

export interface Trial {
  readonly study: Study;
  readonly outcome: Outcome;
  /** Undefined unless the study is solved. */
  readonly simulated: Verification | undefined;
  /** By contingency, with gaps for those that were not simulated. There are gaps only if the dispatch fails. */
  readonly runs: readonly (JobSimulation | undefined)[];
  readonly refined?: RefinedSurrogate;
  /** Whether the network allowed no dispatch at the floor, so that this is the one that came nearest. */
  readonly isShort?: boolean;
}

type Solved = Omit<Trial, "simulated" | "runs">;

/** How to simulate a refined network's dispatch. */
interface Watch {
  /** Whether the contingencies that may bind are to give slopes. */
  readonly slopes: boolean;
  /** Whether to simulate the others even if those already fail. */
  readonly checksAll: boolean;
}

/** In Hz. A contingency may bind if it is predicted to come this near the floor. */
const NEAR_FLOOR = 0.01;

/** The study to refine, its floor, and how to solve and simulate it. */
export interface RefineOptions extends ScopfOptions, Pick<Surrogate, "formulation" | "device" | "kkt"> {
  /** In Hz. */
  readonly minFrequency: number;
  readonly run: RunMany;
  /** For each solve, except that `timeLimit` and `signal` cover all solves and simulations together. Its `onProgress` follows the rounds. */
  readonly solve?: ScopfSolveOptions | undefined;
  readonly onRound?: ((round: RefiningRound) => void) | undefined;
  /** Called as each batch of simulations advances. */
  readonly onProgress?: RunOptions["onProgress"];
  /** Without any, one is made for every contingency that loses supply. */
  readonly surrogate?: Surrogate | readonly Surrogate[] | undefined;
  /** Whether to learn how the frequency varies even after contingencies that hold, as a network that is kept should. */
  readonly probeAll?: boolean | undefined;
}

/** Solves and simulates under one time limit, and keeps the record. */
export class Trials {
  readonly all: Trial[] = [];
  readonly rounds: RefiningRound[] = [];
  /** Decided by the first study. */
  contingencies: readonly Contingency[] = [];
  simulations = 0;
  simulationSeconds = 0;
  readonly #grid: Grid;
  readonly #options: RefineOptions;
  readonly #deadline: number;

  constructor(grid: Grid, options: RefineOptions) {
    this.#grid = grid;
    this.#options = options;
    this.#deadline = performance.now() + 1000 * (options.solve?.timeLimit ?? Number.POSITIVE_INFINITY);
  }

  /** Once there is one, `run` and the trials throw. */
  get reasonToStop(): "interrupted" | "time-limit" | undefined {
    if (this.#options.solve?.signal?.aborted) return "interrupted";
    return performance.now() >= this.#deadline ? "time-limit" : undefined;
  }

  readonly run: RunMany = async (jobs) => {
    if (jobs.length === 0) return [];
    this.#throwIfStopped();
    const { run, solve, onProgress } = this.#options;
    const started = performance.now();
    const late = new AbortController();
    const signal = AbortSignal.any([late.signal, ...(solve?.signal ? [solve.signal] : [])]);
    try {
      const simulations = await run(jobs, {
        signal,
        onProgress: (progress) => {
          onProgress?.(progress);
          if (this.reasonToStop) late.abort();
        },
      });
      this.simulations += jobs.length + simulations.filter(({ slopes }) => slopes).length;
      return simulations;
    } finally {
      this.simulationSeconds += (performance.now() - started) / 1000;
    }
  };

  async withGiven(surrogates: readonly Surrogate[]): Promise<Trial> {
    return this.#simulate(surrogates.length > 0 ? "given" : "none", await this.#solve(surrogates));
  }

  /** A plain run with the saved network repeats this very solve, as it starts cold. */
  async withRefined(refined: RefinedSurrogate, cost: number, watch: Watch): Promise<Trial> {
    const { network } = refined;
    const strict = await this.#solve([{ network }]);
    if (isSolved(strict.outcome) || this.reasonToStop)
      return this.#simulate("refined", { ...strict, refined }, watch);
    const nearest = await this.#solve([{ network }], (study, options) => solveNearest(study, cost, options));
    return this.#simulate("refined", { ...nearest, refined, isShort: true }, { ...watch, checksAll: true });
  }

  async #solve(surrogates: readonly Surrogate[], solveBuilt = solveStudy): Promise<Solved> {
    const { minFrequency, formulation, device, kkt, solve } = this.#options;
    const surrogate = surrogates.map((given) => ({
      formulation,
      device,
      kkt,
      threads: solve?.threads,
      ...given,
      minFrequency,
    }));
    const study = await buildStudy(this.#grid, { ...this.#options, surrogate });
    try {
      if (this.contingencies.length === 0) this.contingencies = coveredContingencies(study);
      const timeLimit = Math.max(Number.EPSILON, (this.#deadline - performance.now()) / 1000);
      const outcome = await solveBuilt(study, { ...solve, ...(Number.isFinite(timeLimit) && { timeLimit }) });
      return { study, outcome };
    } finally {
      await study.release();
    }
  }

  async #simulate(floor: RefiningRound["floor"], solved: Solved, watch?: Watch): Promise<Trial> {
    const { minFrequency, onRound } = this.#options;
    const { outcome } = solved;
    // Kept at once, so that a stop during the first simulation still leaves a dispatch to show.
    const position = this.all.push({ ...solved, simulated: undefined, runs: [] }) - 1;
    this.#throwIfStopped();
    const runs = isSolved(outcome) ? await this.#runWatched(outcome, watch) : [];
    const done = runs.flatMap((run) => (run ? [withoutSlopes(run)] : []));
    const covered = this.contingencies.filter((_, index) => runs[index]);
    const simulated = done.length > 0 ? judgeRuns(done, covered, minFrequency) : undefined;
    this.all[position] = { ...solved, simulated, runs };
    const round = {
      floor,
      status: outcome.status,
      cost: outcome.objective,
      objectiveKind: outcome.objectiveKind,
      predicted: outcome.predicted?.lowestFrequency,
      simulated: simulated?.lowestFrequency,
      simulations: this.rounds.reduce((rest, { simulations }) => rest - simulations, this.simulations),
    };
    this.rounds.push(round);
    onRound?.(round);
    return this.all[position];
  }

  /** Simulates the contingencies that may bind, and the others only if the dispatch may be the answer. */
  async #runWatched(outcome: Outcome, watch: Watch | undefined): Promise<Trial["runs"]> {
    const { contingencies } = this;
    const { minFrequency } = this.#options;
    const point = operatingPoint(this.#grid, outcome);
    const runs = new Map<Contingency, JobSimulation>();
    const simulate = async (chosen: readonly Contingency[], slopes = false): Promise<JobSimulation[]> => {
      const jobs = chosen.map((contingency) => ({
        ...verifyingJob(point, contingency),
        ...(slopes && { slopes }),
      }));
      const simulations = await this.run(jobs);
      for (const [index, simulation] of simulations.entries()) runs.set(chosen[index], simulation);
      return simulations;
    };
    const near = outcome.predicted?.buses.filter(({ frequency }) => frequency < minFrequency + NEAR_FLOOR);
    const watched = contingencies.filter(
      ({ name }) => watch && near?.some(({ contingency = name }) => contingency === name),
    );
    const first = await simulate(watched, watch?.slopes);
    if (watch?.checksAll || first.every((run) => lowestOf(run) >= minFrequency))
      await simulate(contingencies.filter((contingency) => !runs.has(contingency)));
    return contingencies.map((contingency) => runs.get(contingency));
  }

  #throwIfStopped(): void {
    if (this.reasonToStop) throw new Error(`refining stopped: ${this.reasonToStop}`);
  }
}

function withoutSlopes({
  slopes: _slopes,
  governors: _governors,
  ...simulation
}: JobSimulation): JobSimulation {
  return simulation;
}
