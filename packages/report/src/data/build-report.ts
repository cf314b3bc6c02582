import type { ModelRecord, SimulationOptions } from "@nadir/dynamics";
import { isSolved, type SolveOptions } from "@nadir/model";
import type { Contingency, Grid, ScopfOptions } from "@nadir/power";
import type { Dispatch, Outcome, Study } from "@nadir/stability";
import {
  chooseFloor,
  contingencyEvents,
  coveredContingencies,
  type RunMany,
  serialRunner,
  solvedDispatch,
  solveWithoutFloor,
  verifyStudy,
} from "@nadir/stability";
import { viewOutage, worstOutagesFirst } from "./outages.ts";
import { describeBuses, isBestSoFar } from "./read-report.ts";
import type { FrequencyTrace, StudyReport } from "./study-report.ts";

/** A study and its outcome. `simulated` and `refinement` are those that verifying or refining gave, if any. */
export interface ReportOptions extends Pick<StudyReport, "simulated" | "refinement"> {
  /** The grid's by default. */
  readonly name?: string | undefined;
  /** Labels and values to list in the report. */
  readonly settings?: StudyReport["settings"] | undefined;
  /** Listed before those of the study and its simulations. */
  readonly warnings?: readonly string[] | undefined;
  readonly study: Study;
  readonly outcome: Outcome;
  /** What the study was built with, to solve it again without its floor. */
  readonly scopf: ScopfOptions;
  readonly solve?: SolveOptions | undefined;
  /** The outcome of that solve, if it is known already. */
  readonly withoutFloor?: Outcome | undefined;
  /** The floor in Hz; by default the surrogate's, or else 99% of the nominal frequency. */
  readonly minFrequency?: number | undefined;
  /** With these, the dispatch is simulated. */
  readonly records?: readonly ModelRecord[] | undefined;
  readonly simulation?: SimulationOptions | undefined;
  /** Runs the outages unless `simulated` is given; by default, one by one in this thread. */
  readonly run?: RunMany | undefined;
  /** How many of the worst outages to keep in full. The default is 20, or fewer on a large grid. */
  readonly mostOutageViews?: number | undefined;
}

/** By default. The second bounds outages times branches. */
const MOST = { views: 20, flows: 40_000 };

/** Runs the power flow of each outage, simulates the dispatch, and solves the case again without its floor to find what stability costs. */
export async function buildReport(grid: Grid, options: ReportOptions): Promise<StudyReport> {
  const { study, outcome, records, simulation = {}, refinement } = options;
  const minFrequency = chooseFloor(grid, options.minFrequency ?? study.floor?.minFrequency);
  const canSimulate = records && isSolved(outcome) && study.scopf.listed.length > 0;
  const simulated =
    options.simulated ??
    (canSimulate
      ? await verifyStudy(study, outcome, {
          minFrequency,
          run: options.run ?? serialRunner(grid, records, simulation).run,
          signal: options.solve?.signal,
        })
      : undefined);
  const outage = worstOutage(study, outcome, simulated?.contingency);
  const traceOf = (solved: Outcome) =>
    records && outage && simulated?.lowestFrequency !== undefined
      ? traceOutage(
          serialRunner(grid, records, { ...simulation, traces: true }).run,
          solvedDispatch(grid, solved),
          outage,
        )
      : undefined;
  const free =
    outcome.predicted && isSolved(outcome)
      ? (options.withoutFloor ?? (await solveWithoutFloor(grid, options.scopf, options.solve)))
      : undefined;
  const runWarnings = simulated?.runs.flatMap(({ warnings }) => warnings) ?? [];
  return {
    name: options.name ?? grid.name,
    ...outcome,
    settings: options.settings ?? {},
    warnings: [...new Set([...(options.warnings ?? []), ...study.scopf.warnings, ...runWarnings])],
    minFrequency,
    buses: describeBuses(study.scopf.base.topology, outcome.buses),
    ...(await flowOutages(options)),
    outage,
    simulated,
    refinement,
    trace: await traceOf(outcome),
    withoutFloor: free && {
      status: free.status,
      objective: free.objective,
      dispatch: isSolved(free) ? free.dispatch : [],
      trace: isSolved(free) ? await traceOf(free) : undefined,
    },
    stabilityCost: free && isSolved(free) ? compareCosts(outcome.objective, free.objective) : undefined,
  };
}

async function flowOutages({
  study,
  outcome,
  solve,
  mostOutageViews = Math.min(MOST.views, Math.ceil(MOST.flows / outcome.flows.length)),
}: ReportOptions): Promise<Pick<StudyReport, "afterOutages" | "outageViews">> {
  const { scopf, result } = study;
  const isCutShort = isBestSoFar(outcome);
  if (!(isSolved(outcome) || isCutShort)) return {};
  // The outcome may be a stored one, or that of an earlier solve of the study.
  if (result?.objective !== outcome.objective || scopf.listed.length === 0) return {};
  // The signal may be what cut it short, and its power flows are already known.
  const signal = isCutShort ? undefined : solve?.signal;
  const afterOutages = await scopf.afterOutages(result, { threads: solve?.threads, signal });
  const worst = worstOutagesFirst({ afterOutages, violations: outcome.violations }).slice(0, mostOutageViews);
  return { afterOutages, outageViews: worst.map(({ contingency }) => viewOutage(study, contingency)) };
}

function compareCosts(held: number, free: number): StudyReport["stabilityCost"] {
  return { perHour: held - free, percent: free > 0 ? (100 * (held - free)) / free : undefined };
}

/** Undefined if nothing tells several outages apart. */
function worstOutage(study: Study, { predicted }: Outcome, simulated?: string): Contingency | undefined {
  if (study.scopf.listed.length === 0) return undefined;
  const covered = coveredContingencies(study);
  const lowest = predicted?.buses.find(({ frequency }) => frequency === predicted.lowestFrequency);
  const worst = simulated ?? lowest?.contingency;
  return covered.length === 1 ? covered[0] : covered.find(({ name }) => name === worst);
}

async function traceOutage(
  runTraced: RunMany,
  dispatch: Dispatch,
  outage: Contingency,
): Promise<FrequencyTrace | undefined> {
  const [run] = await runTraced([{ dispatch, events: contingencyEvents(outage), untilTurned: true }]);
  if (run.status !== "completed" || !run.traces) return undefined;
  const { lowestBus, lowestFrequency, lowestAt, traces } = run;
  const frequency = traces.buses.find(({ bus }) => bus === lowestBus)?.frequency ?? [];
  return { bus: lowestBus, lowestFrequency, lowestAt, time: traces.time, frequency };
}
