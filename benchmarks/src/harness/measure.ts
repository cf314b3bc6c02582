import type { Run } from "./run-solver.ts";

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Build plus solve: all work after the files are read. */
export function workSeconds({ seconds }: Run): number {
  return seconds.build + seconds.solve;
}

/** Runs the contenders in turn, so that a busy spell of the machine falls on all of them alike. */
export function interleave<Outcome>(contenders: readonly (() => Outcome)[], rounds: number): Outcome[][] {
  const outcomes = contenders.map((): Outcome[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) outcomes[index].push(contender());
  }
  return outcomes;
}

/** The settings under which a solver reaches an optimum soonest, by the better of two trials. */
export function fastestSettings<Settings>(
  candidates: readonly Settings[],
  solve: (settings: Settings) => Run,
): Settings {
  const trials = interleave(
    candidates.map((settings) => () => solve(settings)),
    2,
  );
  const best = trials.map((runs) =>
    Math.min(...runs.filter((run) => run.status === "optimal").map(workSeconds)),
  );
  return candidates[best.indexOf(Math.min(...best))];
}
