import type { Contingency } from "../../grid/grid.ts";
import type { Solved } from "../../opf/results/solved.ts";
import type { ContingencyState } from "../model/add-contingency.ts";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import type { Shed } from "../model/shedding.ts";
import { collapses, type Outcome, type Task } from "./examiner.ts";
import type { Violation } from "./find-violations.ts";
import { flowsAt } from "./flow-outages.ts";
import { plannedShedding } from "./settle-outages.ts";
import { recall, surveyAt } from "./survey.ts";
import { runPass } from "./threads/run-pass.ts";

/** What one outage's power flow shows. */
export interface OutageCheck {
  readonly contingency: Contingency;
  /** Whether there is a power flow, if need be with load shed. Without one there are no violations. */
  readonly hasSteadyState: boolean;
  /** Whether there is none unless load is shed or a unit trips. */
  readonly collapses: boolean;
  /** Worst first. */
  readonly violations: readonly Violation[];
  /** The load that the outage cuts off, and that which is shed after it. */
  readonly shed: readonly Shed[];
}

export interface CheckOptions {
  /** Whether load is shed where there is no power flow without. By default, only in a best effort. */
  readonly sheds?: boolean | undefined;
  /** The states that were in the model at the solution, whose shedding is tried first. */
  readonly states?: readonly ContingencyState[] | undefined;
  /** As in the solve options. */
  readonly threads?: number | undefined;
  /** Asked every few milliseconds. */
  readonly shouldStop?: (() => boolean) | undefined;
  /** An outage counts as violated if it breaks a limit or collapses. */
  readonly onProgress?: ((counts: { checked: number; violated: number; total: number }) => void) | undefined;
}

/**
 * Runs the power flow of each contingency from a solution's dispatch. Gives them in order, or nothing if it is stopped.
 * What an earlier call found at the same solution is not sought again, even if that call was stopped.
 */
export async function checkOutages(
  scopf: GrowingScopf,
  result: Solved,
  contingencies: Iterable<Contingency>,
  options: CheckOptions = {},
): Promise<OutageCheck[] | undefined> {
  const { base, softBase } = scopf.settings;
  const { sheds = softBase !== undefined, states = [], threads, shouldStop, onProgress } = options;
  const [flows, survey] = [flowsAt(scopf.settings, result), surveyAt(scopf, result)];
  const ranks = new Map(scopf.listed.map((contingency, rank) => [contingency, rank]));
  const planners = new Map(states.map((state) => [state.contingency, state]));
  const list = [...contingencies];
  const tasks = list.map(
    (contingency): Task => ({
      name: contingency.name,
      rank: ranks.get(contingency) as number,
      loss: scopf.disturbanceAt(contingency, result),
      planned: sheds ? plannedShedding(base.topology, result, planners.get(contingency)) : undefined,
    }),
  );
  const outcomes: Outcome[] = new Array(list.length);
  const counts = { checked: 0, violated: 0, total: list.length };
  const count = (index: number, outcome: Outcome): void => {
    outcomes[index] = outcome;
    counts.checked++;
    if (collapses(outcome) || outcome.violations.length > 0) counts.violated++;
  };
  const unknown = [...list.keys()].filter((index) => {
    const outcome = recall(survey, list[index], tasks[index]);
    if (outcome) count(index, outcome);
    return !outcome;
  });
  const helped = await runPass({
    flows,
    tasks: unknown.map((index) => tasks[index]),
    extremes: survey.extremes,
    threads,
    record: (position, outcome) => {
      const index = unknown[position];
      survey.known.set(list[index], { task: tasks[index], outcome });
      count(index, outcome);
      onProgress?.({ ...counts });
    },
    proceeds: () => !shouldStop?.(),
  });
  if (helped === undefined) return undefined;
  if (unknown.length === 0) onProgress?.(counts);
  return outcomes.map((outcome, index) => ({
    contingency: list[index],
    hasSteadyState: outcome.hasSteadyState,
    collapses: collapses(outcome),
    violations: outcome.violations,
    shed: flows
      .listUnserved(tasks[index].loss, outcome.shed)
      .map((entry) => ({ contingency: list[index].name, ...entry })),
  }));
}
