import type { Model, Result, SolveOptions } from "@nadir/model";
import type { Contingency } from "../../grid/grid.ts";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import type { Shed } from "../model/shedding.ts";
import { checkOutages, type OutageCheck } from "../screening/check-outages.ts";
import type { Violation } from "../screening/find-violations.ts";
import type { ScopfProgress, ScopfSolveOptions } from "./progress.ts";

/** One solve, and the screening after it. */
export interface Round extends Pick<Result, "status" | "objective" | "iterations"> {
  /** How many contingencies outside the model were violated. */
  readonly violated: number;
  /** The names of those that were added for the next round. */
  readonly added: readonly string[];
  /** How many controls were fixed in saturation for the next round. */
  readonly switched: number;
}

/** Counts and times cover all rounds. */
export interface ScopfSolution extends Pick<Result, "status" | "message" | "iterations" | "visits"> {
  /** The last round's, or in a best effort the best's. Its own status says nothing of the contingencies outside the model. */
  readonly result: Result;
  readonly seconds: Result["seconds"] & { readonly screen: number };
  readonly rounds: readonly Round[];
  /** The limits that slack lets break, worst first. */
  readonly violations: readonly Violation[];
  /** The load that is shed or cut off. Empty without `bestEffort`. */
  readonly shed: readonly Shed[];
  /** The part of the objective that is paid for slack and shed load, in $/h. */
  readonly slackCost: number;
  /**
   * Only where a best effort has a dispatch, even if it was cut short: how many outages `violations` and `shed` cover.
   * That is all of them, or 0 if no check of them all was finished.
   */
  readonly checked?: number;
  /** Where a best effort's dispatch falls short of an optimum over all outages. `message` ends with it. */
  readonly caveat?: string;
}

export type Verdict = Pick<Result, "status" | "message">;
export type Findings = Pick<ScopfSolution, "violations" | "shed" | "slackCost" | "checked" | "caveat">;

/** The solver's own default. */
const DEFAULT_MAX_ITERATIONS = 3000;
/** In milliseconds: how long signals and timers may have to wait. */
const LONGEST_TURN = 50;

/** The record of a series of solves, which share one limit of time and one of iterations. */
export class Rounds {
  readonly options: SolveOptions;
  readonly #model: Model;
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
    this.options = options;
  }

  /** The last solve's entry, for the caller to say what followed it. */
  get last() {
    return this.#rounds[this.#rounds.length - 1];
  }

  get iterationsLeft(): number {
    return Math.max(0, (this.options.maxIterations ?? DEFAULT_MAX_ITERATIONS) - this.#iterations);
  }

  /** Why no more work may be done, if the signal or the clock says so. */
  get interruption(): Verdict | undefined {
    const message = "Stopped before every contingency was checked.";
    if (this.options.signal?.aborted) return { status: "interrupted", message };
    return this.#timeLeft() <= 0 ? { status: "time-limit", message } : undefined;
  }

  get isCutShort(): boolean {
    return this.interruption !== undefined || this.iterationsLeft === 0;
  }

  async solve(changes: SolveOptions = {}): Promise<Result> {
    this.#report({ round: this.#rounds.length + 1, stage: "solving", iteration: 0 });
    const result = await this.#model.solve({
      ...this.options,
      ...changes,
      onIteration: (iteration) => {
        this.options.onIteration?.(iteration);
        this.#report({ iteration: iteration.iteration });
      },
      maxIterations: Math.min(this.iterationsLeft, changes.maxIterations ?? Number.POSITIVE_INFINITY),
      ...(this.options.timeLimit !== undefined && { timeLimit: Math.max(Number.EPSILON, this.#timeLeft()) }),
    });
    const { status, objective, iterations } = result;
    this.#iterations += iterations;
    accumulate(this.#seconds, result.seconds);
    accumulate(this.#visits, result.visits);
    this.#rounds.push({ status, objective, iterations, violated: 0, added: [], switched: 0 });
    return result;
  }

  /** Runs power flows from the last solution. Gives nothing if it is interrupted. */
  async check(
    scopf: GrowingScopf,
    result: Result,
    listed: readonly Contingency[],
  ): Promise<OutageCheck[] | undefined> {
    if (listed.length === 0) return [];
    const started = performance.now();
    this.#report({ stage: "screening", checked: 0, violated: 0, total: listed.length });
    const checks = await checkOutages(scopf, result, listed, {
      states: scopf.states,
      threads: this.options.threads,
      shouldStop: () => this.interruption !== undefined,
      onProgress: (counts) => this.#report(counts),
    });
    this.#seconds.screen += (performance.now() - started) / 1000;
    return checks;
  }

  /** Works on items one by one, as building time, and lets signals and timers in. False if it was interrupted. */
  async build<Item>(items: Iterable<Item>, work: (item: Item) => void): Promise<boolean> {
    for (const item of items) {
      if (performance.now() - this.#turnStarted > LONGEST_TURN) {
        await new Promise((resolve) => setTimeout(resolve));
        this.#turnStarted = performance.now();
      }
      if (this.interruption) return false;
      this.time("build", () => work(item));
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
    return (this.options.timeLimit ?? Number.POSITIVE_INFINITY) - (performance.now() - this.#started) / 1000;
  }
}

function accumulate<Key extends string>(
  totals: Record<NoInfer<Key>, number>,
  parts: Record<Key, number>,
): void {
  for (const key of Object.keys(parts) as Key[]) totals[key] += parts[key];
}
