import { raceAfterTrial } from "../../harness/measure.ts";
import { timingTable } from "../../harness/timing-table.ts";
import { buildIpoptDriver } from "../../peers/build-ipopt-driver.ts";
import { describePeer } from "../../peers/peer-settings.ts";
import type { PeerSettings } from "../../peers/solve-with-ipopt.ts";
import { requirePytorch, solveWithPytorch } from "../../peers/solve-with-pytorch.ts";
import { hawaiiPeerJob } from "../hawaii-peer-job.ts";
import { bendingNetwork, measureBending } from "./bending-network.ts";
import {
  benchmarkBySize,
  FLOOR,
  fileMegabytes,
  findFaults,
  hawaiiCase,
  networkFile,
  peakMegabytes,
  runSurrogate,
  type SizeRun,
  workRatio,
} from "./surrogate-runs.ts";
import { carryOver, chooseDerivatives, chooseOrdering, type Solve, type Tuning } from "./tune-peer.ts";

const MOST_RUNS = 3;

interface Case {
  file(scratchFolder: string): Promise<string>;
  /** A smaller network of the same recipe, whose trials decide for this one. */
  readonly standIn?: string;
}

/** The cases share their trials. */
let ordering: PeerSettings | undefined;
const tunings = new Map<string, Tuning>();

async function tunePeer(
  network: string,
  standIn: string | undefined,
  solverFor: (network: string) => Solve,
): Promise<Tuning> {
  ordering ??= chooseOrdering(solverFor(await networkFile("578k")));
  const tried = standIn ? await networkFile(standIn) : network;
  const tuning = tunings.get(tried) ?? chooseDerivatives(ordering, solverFor(tried));
  tunings.set(tried, tuning);
  if (!standIn) return tuning;
  return carryOver(tuning, fileMegabytes(network) / fileMegabytes(tried), solverFor(network));
}

function besidePytorch({ file, standIn }: Case): SizeRun {
  return async ({ runs, scratchFolder }) => {
    buildIpoptDriver();
    requirePytorch();
    const job = { ...(await hawaiiPeerJob(hawaiiCase(), scratchFolder)), floor: FLOOR };
    const solverFor = (network: string) => (settings: PeerSettings) =>
      solveWithPytorch({ ...job, network }, settings);
    const network = await file(scratchFolder);
    const bending = standIn ? undefined : await measureBending(network, scratchFolder);
    const { settings, run } = await tunePeer(network, standIn, solverFor);
    const { nadir, peer } = raceAfterTrial(
      run,
      () => runSurrogate(network, "gray-box"),
      () => solverFor(network)(settings),
      Math.min(runs, MOST_RUNS),
    );

    const speedup = workRatio(peer, nadir);
    const memoryRatio = peakMegabytes(nadir) / fileMegabytes(network);
    const howChosen = `The ordering is the fastest with 578k parameters, and the precision and Hessian mode with ${standIn ?? "this network"}.`;
    return {
      sections: [
        ...(bending
          ? [
              `Over the units' limits a hidden unit's slope deviates by **${bending.slopes.toFixed(3)}**, ` +
                `and the network's gradient by ${(100 * bending.gradient).toFixed(0)}%.`,
            ]
          : []),
        timingTable({ Nadir: nadir, "Ipopt + PyTorch": peer }),
        `By the medians of ${nadir.length} runs the peer takes **${speedup.toFixed(1)}×** as long to build and solve. ` +
          `Nadir peaks at ${peakMegabytes(nadir).toFixed(0)} MB, **${memoryRatio.toFixed(2)}×** the network's files.`,
        describePeer(run, settings, howChosen),
      ],
      faults: findFaults(nadir, peer),
      data: { speedup, memoryRatio, bending, settings, nadir, peer },
    };
  };
}

export const largeGrayBox = benchmarkBySize({
  name: "large-gray-box",
  title: "Hawaii SCOPF with a large gray-box network",
  packages: ["@nadir/onnx", "@nadir/stability", "@nadir/scopf-study"],
  bySize: {
    "68M": besidePytorch({ file: () => networkFile("68M") }),
    "68M, bending": besidePytorch({ file: bendingNetwork }),
    "592M": besidePytorch({ file: () => networkFile("592M"), standIn: "68M" }),
  },
});
