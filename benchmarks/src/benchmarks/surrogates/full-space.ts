import { join } from "node:path";
import { fastestTrial, raceAfterTrial } from "../../harness/measure.ts";
import { timingTable } from "../../harness/timing-table.ts";
import { buildIpoptDriver } from "../../peers/build-ipopt-driver.ts";
import { describePeer, PEER_CANDIDATES } from "../../peers/peer-settings.ts";
import { solveWithIpopt } from "../../peers/solve-with-ipopt.ts";
import { solveAlone } from "./solve-alone.ts";
import {
  benchmarkBySize,
  findFaults,
  networkFile,
  runSurrogate,
  type SizeRun,
  workRatio,
} from "./surrogate-runs.ts";

const MOST_RUNS = 3;

const besideIpopt: SizeRun = async ({ runs, scratchFolder }) => {
  buildIpoptDriver();
  const writeNl = async (size: string): Promise<string> => {
    const nl = join(scratchFolder, `${size}.nl`);
    runSurrogate(await networkFile(size), "full-space", "--write-nl", nl);
    return nl;
  };
  // A trial on a smaller network is too close to call, and at this size the other orderings are much slower.
  const candidates = PEER_CANDIDATES.filter(({ options }) => options.includes("mumps_pivot_order=0"));
  const nl = await writeNl("578k");
  const { settings, run } = fastestTrial(candidates.toReversed(), (candidate) =>
    solveWithIpopt(nl, candidate),
  );
  const network = await networkFile("578k");
  const { nadir, peer } = raceAfterTrial(
    run,
    () => runSurrogate(network, "full-space"),
    () => solveWithIpopt(nl, settings),
    Math.min(runs, MOST_RUNS),
  );
  const speedup = workRatio(peer, nadir);
  return {
    sections: [
      timingTable({ Nadir: nadir, Ipopt: peer }),
      `On the same .nl file the peer takes **${speedup.toFixed(1)}×** as long to build and solve, by the medians of ${nadir.length} runs.`,
      describePeer(run, settings, "The threads are the faster choice in this run."),
    ],
    faults: findFaults(nadir, peer),
    data: { speedup, settings, nadir, peer },
  };
};

export const fullSpace = benchmarkBySize({
  name: "full-space",
  title: "Hawaii SCOPF with a network in full space",
  packages: ["@nadir/nn", "@nadir/stability", "@nadir/scopf-study"],
  bySize: {
    "578k": besideIpopt,
    "7M": solveAlone("full-space", "7M"),
  },
});
