import { fastestTrial, type Trial } from "../../harness/measure.ts";
import { tryWithin } from "../../harness/run-solver.ts";
import { PEER_CANDIDATES, THREAD_COUNTS } from "../../peers/peer-settings.ts";
import type { PeerRun, PeerSettings } from "../../peers/solve-with-ipopt.ts";

export type Solve = (settings: PeerSettings) => PeerRun;
export type Tuning = Trial<PeerSettings, PeerRun>;

/** Exact Hessians need about 50 iterations at three times the cost, so L-BFGS cannot win with more than this. */
const MOST_ITERATIONS = 200;

const limitedMemory = (pairs: number): string[] => [
  "hessian_approximation=limited-memory",
  `limited_memory_max_history=${pairs}`,
  `max_iter=${MOST_ITERATIONS}`,
];

/** Large products gain from every core, so only the ordering is tried. It depends on the grid, not on the network. */
export function chooseOrdering(solve: Solve): PeerSettings {
  const threaded = PEER_CANDIDATES.filter(({ threads }) => threads === Math.max(...THREAD_COUNTS));
  return fastestTrial(threaded, solve).settings;
}

/** First the derivatives' precision, under Ipopt's default L-BFGS. Then exact Hessians, and a longer memory. */
export function chooseDerivatives({ threads, options }: PeerSettings, solve: Solve): Tuning {
  const precise = fastestTrial<PeerSettings, PeerRun>(
    (["float64", "float32"] as const).map((precision) => ({
      threads,
      options: [...options, ...limitedMemory(6)],
      precision,
    })),
    solve,
  );
  const modes = [["hessian_approximation=exact"], limitedMemory(30)];
  return fastestTrial(
    modes.map((mode) => ({ ...precise.settings, options: [...options, ...mode] })),
    solve,
    precise,
  );
}

/** Settings from a network `growth` times smaller. If float32 fails here, or takes twice as long as is due, float64. */
export function carryOver({ settings, run }: Tuning, growth: number, solve: Solve): Tuning {
  const timeLimit = 2 * growth * run.seconds.process;
  const carried = settings.precision === "float32" && tryWithin(() => solve({ ...settings, timeLimit }));
  if (carried && carried.status === "optimal") return { settings, run: carried };
  const precise = { ...settings, precision: "float64" } as const;
  return { settings: precise, run: solve(precise) };
}
