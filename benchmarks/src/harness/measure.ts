import { type Run, tryWithin } from "./run-solver.ts";

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);
}

export function objectiveFault(run: Run, reference: number): string | undefined {
  if (run.status === "optimal" && Math.abs(run.objective / reference - 1) <= 1e-5) return undefined;
  return `A run ended "${run.status}" at ${run.objective}, not "optimal" at ${reference}`;
}

export function checkObjective(run: Run, reference: number): void {
  const fault = objectiveFault(run, reference);
  if (fault) throw new Error(fault);
}

/** Build plus solve: all work after the files are read. */
export function workSeconds({ seconds }: Run): number {
  return seconds.build + seconds.solve;
}

/** The median time of whole processes, with starting, reading and printing. */
export function processSeconds(runs: readonly Run[]): number {
  return median(runs.map(({ seconds }) => seconds.process));
}

/** Runs the contenders in turn, so that a busy spell of the machine falls on all of them alike. */
export function interleave<Outcome>(contenders: readonly (() => Outcome)[], rounds: number): Outcome[][] {
  const outcomes = contenders.map((): Outcome[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) outcomes[index].push(contender());
  }
  return outcomes;
}

/** The settings under which a solver reaches an optimum soonest, by the best of a few trials. */
export function fastestSettings<Settings>(
  candidates: readonly Settings[],
  solve: (settings: Settings) => Run,
  rounds = 2,
): Settings {
  const trials = interleave(
    candidates.map((settings) => () => solve(settings)),
    rounds,
  );
  return candidates[fastestIndex(trials)];
}

export interface Trial<Settings, Outcome> {
  readonly settings: Settings;
  readonly run: Outcome;
}

/** A trial is stopped once its process has taken this many times as long as the best one's. */
const TRIAL_PATIENCE = 1.15;

/** For a slow solver: one trial of each candidate, stopped once it cannot win. `holder` is an earlier trial to beat. */
export function fastestTrial<
  Settings extends { readonly timeLimit?: number | undefined },
  Outcome extends Run,
>(
  candidates: readonly Settings[],
  solve: (settings: Settings) => Outcome,
  holder?: Trial<Settings, Outcome>,
): Trial<Settings, Outcome> {
  let best = holder ?? { settings: candidates[0], run: solve(candidates[0]) };
  for (const settings of candidates.slice(holder ? 0 : 1)) {
    const timeLimit = best.run.status === "optimal" ? TRIAL_PATIENCE * best.run.seconds.process : undefined;
    const run = tryWithin(() => solve({ ...settings, timeLimit }));
    if (run && fastestIndex([[best.run], [run]]) === 1) best = { settings, run };
  }
  return best;
}

/** Both sides in turn. The peer's winning trial is its first run. */
export function raceAfterTrial<Ours, Theirs>(
  trial: Theirs,
  solveNadir: () => Ours,
  solvePeer: () => Theirs,
  rounds: number,
): { nadir: Ours[]; peer: Theirs[] } {
  const [nadir, peer] = [[solveNadir()], [trial]];
  while (nadir.length < rounds) {
    peer.push(solvePeer());
    nadir.push(solveNadir());
  }
  return { nadir, peer };
}

function fastestIndex(trials: readonly (readonly Run[])[]): number {
  const best = trials.map((runs) =>
    Math.min(...runs.filter((run) => run.status === "optimal").map(workSeconds)),
  );
  return best.indexOf(Math.min(...best));
}
