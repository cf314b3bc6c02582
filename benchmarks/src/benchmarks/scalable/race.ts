import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatNl } from "@nadir/model";
import { fastestTrial, processSeconds, raceAfterTrial } from "../../harness/measure.ts";
import { type NadirRun, runNadir } from "../../harness/run-solver.ts";
import { THREAD_COUNTS } from "../../peers/peer-settings.ts";
import { type PeerRun, type PeerSettings, solveWithIpopt } from "../../peers/solve-with-ipopt.ts";
import { buildProblem, type Kind } from "./problems.ts";

export interface ScalableCase {
  readonly kind: Kind;
  readonly size: number;
  /** The peer's ordering is chosen at this size. */
  readonly trialSize: number;
}

/** MUMPS's orderings: approximate minimum degree and fill, one for dense rows, and its own choice. */
const ORDERINGS = [0, 2, 6, 7];
/**
 * SCOTCH's, PORD's and its own choice. Minimum degree can win the small trial of a mesh, and then take twice as long at
 * full size. PORD ends the process on a dense graph.
 */
const MESH_ORDERINGS = [3, 4, 7];
/** Local minima lie this close together, and the last barrier term is this large with 100,000 bounds. */
const OBJECTIVE_GAP = 1e-3;

/** Nadir and Ipopt on one .nl file, both to their default tolerance of 1e-8. `known` settings need no trial. */
export function race(
  { kind, size, trialSize }: ScalableCase,
  runs: number,
  scratchFolder: string,
  known?: PeerSettings,
) {
  const nl = join(scratchFolder, "scalable.nl");
  const solvePeer = (settings: PeerSettings): PeerRun => ({
    ...solveWithIpopt(nl, settings),
    x: [],
    rows: [],
  });
  const solveNadir = (): NadirRun => runNadir(["solve", nl]);

  const findCandidates = (): PeerSettings[] => {
    writeFileSync(nl, formatNl(buildProblem(kind, trialSize)).nl);
    const orders = kind.startsWith("pde") ? MESH_ORDERINGS : ORDERINGS;
    const orderings = orders.map((order) => ({ threads: 1, options: [`mumps_pivot_order=${order}`] }));
    const { options } = fastestTrial<PeerSettings, PeerRun>(orderings, solvePeer).settings;
    return THREAD_COUNTS.toReversed().map((threads) => ({ threads, options }));
  };
  const candidates = known ? [known] : findCandidates();

  writeFileSync(nl, formatNl(buildProblem(kind, size)).nl);
  const { settings, run } = fastestTrial(candidates, solvePeer);
  const { nadir, peer } = raceAfterTrial(run, solveNadir, () => solvePeer(settings), runs);

  const allowed = OBJECTIVE_GAP * Math.max(1, Math.abs(run.objective));
  const faults = [...nadir, ...peer]
    .filter(
      ({ status, objective }) => status !== "optimal" || !(Math.abs(objective - run.objective) <= allowed),
    )
    .map(
      ({ status, objective }) =>
        `${kind} ${size} ended "${status}" at ${objective}, and Ipopt at ${run.objective}`,
    );
  return {
    settings,
    version: run.version,
    peer,
    nadir,
    speedup: processSeconds(peer) / processSeconds(nadir),
    faults,
  };
}
