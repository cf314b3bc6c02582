import type { Model, Result, SolveOptions } from "@nadir/model";
import type { Shed } from "../model/shedding.ts";
import type { Violation } from "../screening/find-violations.ts";
import type { ScopfProgress, ScopfSolveOptions } from "./progress.ts";

/** One solve, and the screening after it. */
export interface Round extends Pick<Result, "status" | "objective" | "iterations"> {
  /** How many contingencies outside the model were violated. */
  readonly violated: number;
  /** The names of those that were added for the next round. */
  readonly added: readonly string[];
  /** How many controls were moved into or out of saturation for the next round. */
  readonly switched: number;
}

/** Counts and times cover all rounds. */
export interface ScopfSolution extends Pick<Result, "status" | "message" | "iterations" | "visits"> {
  /** The last round's. Its own status says nothing of the contingencies outside the model. */
  readonly result: Result;
  readonly seconds: Result["seconds"] & { readonly screen: number };
  readonly rounds: readonly Round[];
  /** The limits that slack lets break, worst first. */
  readonly violations: readonly Violation[];
  /** The load that is shed or cut off. Empty without `bestEffort`. */
  readonly shed: readonly Shed[];
  /** The part of the objective that is paid for slack and shed load, in $/h. */
  readonly slackCost: number;
}

export type Verdict = Pick<Result, "status" | "message">;
export type Findings = Pick<ScopfSolution, "violations" | "shed" | "slackCost">;

/** The solver's own default. */
const DEFAULT_MAX_ITERATIONS = 3000;
/** In milliseconds: how long signals and timers may have to wait. */
const LONGEST_TURN = 50;
/** A round that only switches controls refines an answer that already holds, so it may be given up. */
export const REFINING_ITERATIONS = 60;
/** The old duals mislead once a violated state is added, so a round keeps only the point, with this barrier. */
export const RESTART: SolveOptions = { warmStart: undefined, initialBarrier: 0.1 };

/** The record of a series of solves, which share one limit of time and one of iterations. */
export class Rounds {
  readonly #model: Model;
  readonly #options: SolveOptions;
  readonly #started = performance.now();
  #turnStarted = this.#started;
  readonly #rounds: (Omit<Round, "violated" | "added" | "switched"> & {
    violated: number;
    added: string[];
    switched: number;
  })[] = [];
  #iterations = 0;
  readonly #seconds = { build: 0, screen: 0, solve: 0, function: 0, jacobian: 0, hessian: 0, solver: 0 };
  readonly #visits = { values: 0, gradients: 0, jacobians: 0, hessians: 0 };

  readonly #onProgress: ScopfSolveOptions["onProgress"];
  #progress: ScopfProgress = { round: 0, stage: "solving", iteration: 0, checked: 0, violated: 0, total: 0 };

  constructor(model: Model, { onProgress, ...options }: ScopfSolveOptions) {
    this.#onProgress = onProgress;
    this.#model = model;
    this.#options = options;
  }

  /** The last solve's entry, for the caller to say what followed it. */
  get last() {
    return this.#rounds[this.#rounds.length - 1];
  }

  get iterationsLeft(): number {
    return Math.max(0, (this.#options.maxIterations ?? DEFAULT_MAX_ITERATIONS) - this.#iterations);
  }

  /** Why no more work may be done, if the signal or the clock says so. */
  get interruption(): Verdict | undefined {
    const message = "Stopped before every contingency was checked.";
    if (this.#options.signal?.aborted) return { status: "interrupted", message };
    return this.#timeLeft() <= 0 ? { status: "time-limit", message } : undefined;
  }

  async solve(changes: SolveOptions = {}): Promise<Result> {
    this.#report({ round: this.#rounds.length + 1, stage: "solving", iteration: 0 });
    const result = await this.#model.solve({
      ...this.#options,
      ...changes,
      onIteration: (iteration) => {
        this.#options.onIteration?.(iteration);
        this.#report({ iteration: iteration.iteration });
      },
      maxIterations: Math.min(this.iterationsLeft, changes.maxIterations ?? Number.POSITIVE_INFINITY),
      ...(this.#options.timeLimit !== undefined && { timeLimit: Math.max(Number.EPSILON, this.#timeLeft()) }),
    });
    const { status, objective, iterations } = result;
    this.#iterations += iterations;
    accumulate(this.#seconds, result.seconds);
    accumulate(this.#visits, result.visits);
    this.#rounds.push({ status, objective, iterations, violated: 0, added: [], switched: 0 });
    return result;
  }

  beginChecks(total: number): void {
    this.#report({ stage: "screening", checked: 0, violated: 0, total });
  }

  countCheck(isViolated: boolean): void {
    const { checked, violated } = this.#progress;
    this.#report({ checked: checked + 1, violated: violated + Number(isViolated) });
  }

  /** Checks items one by one, as screening time, and lets signals and timers in. False if it was interrupted. */
  async screen<Item>(items: Iterable<Item>, check: (item: Item) => void): Promise<boolean> {
    for (const item of items) {
      if (performance.now() - this.#turnStarted > LONGEST_TURN) {
        await new Promise((resolve) => setTimeout(resolve));
        this.#turnStarted = performance.now();
      }
      if (this.interruption) return false;
      this.time("screen", () => check(item));
    }
    return true;
  }

  time<Value>(part: "build" | "screen", work: () => Value): Value {
    const started = performance.now();
    const value = work();
    this.#seconds[part] += (performance.now() - started) / 1000;
    return value;
  }

  finish(result: Result, { status, message }: Verdict, findings?: Findings): ScopfSolution {
    return {
      iterations: this.#iterations,
      seconds: this.#seconds,
      visits: this.#visits,
      ...(findings ?? { violations: [], shed: [], slackCost: 0 }),
      status,
      message,
      result,
      rounds: this.#rounds,
    };
  }

  #report(changes: Partial<ScopfProgress>): void {
    this.#progress = { ...this.#progress, ...changes };
    this.#onProgress?.(this.#progress);
  }

  #timeLeft(): number {
    return (this.#options.timeLimit ?? Number.POSITIVE_INFINITY) - (performance.now() - this.#started) / 1000;
  }
}

function accumulate<Key extends string>(
  totals: Record<NoInfer<Key>, number>,
  parts: Record<Key, number>,
): void {
  for (const key of Object.keys(parts) as Key[]) totals[key] += parts[key];
}
