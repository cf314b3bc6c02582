import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { formatNl } from "@nadir/model";
import { buildScopf } from "@nadir/power";
import { readCase } from "@nadir/power/node";
import type { Benchmark } from "../harness/benchmark.ts";
import { checkObjective, fastestSettings, median } from "../harness/measure.ts";
import { dataPath } from "../harness/paths.ts";
import type { Run } from "../harness/run-solver.ts";
import { timingTable } from "../harness/timing-table.ts";
import { describePeer, PEER_CANDIDATES } from "../peers/peer-settings.ts";
import { type PeerRun, solveWithIpopt } from "../peers/solve-with-ipopt.ts";

const REFERENCE_OBJECTIVE = 92311.642;
const WARM_UP_SOLVES = 5;

export const hawaiiWarm: Benchmark = {
  name: "hawaii-warm",
  title: "Hawaii SCOPF solved again in a warm process",
  packages: ["@nadir/ipm", "@nadir/model", "@nadir/ad"],

  async run({ runs, scratchFolder }) {
    const { grid, contingencies } = await readCase(dataPath("hawaii37/hawaii37.raw"));
    const { model } = buildScopf(grid, { contingencies });
    const nl = join(scratchFolder, "scopf.nl");
    await writeFile(nl, formatNl(model).nl);
    const settings = fastestSettings(PEER_CANDIDATES, (candidate) => solveWithIpopt(nl, candidate));

    const solveAgain = async (): Promise<Run> => {
      const began = performance.now();
      const { status, objective, iterations, size, seconds } = await model.solve({ tolerance: 1e-6 });
      const whole = (performance.now() - began) / 1000;
      return { status, objective, iterations, size, seconds: { ...seconds, read: 0, process: whole } };
    };
    for (let solve = 0; solve < WARM_UP_SOLVES; solve++) await solveAgain();
    const nadir: Run[] = [];
    const peer: PeerRun[] = [];
    for (let round = 0; round < runs; round++) {
      nadir.push(await solveAgain());
      peer.push(solveWithIpopt(nl, settings));
    }
    for (const run of [...nadir, ...peer]) checkObjective(run, REFERENCE_OBJECTIVE);

    const speedup =
      median(peer.map(({ seconds }) => seconds.solve)) / median(nadir.map(({ seconds }) => seconds.process));
    return {
      sections: [
        `Median seconds of ${runs} interleaved solves from the flat start, without a surrogate. Nadir has solved the same model ${WARM_UP_SOLVES} times before.`,
        timingTable({ Nadir: nadir, Ipopt: peer }),
        `The peer's solve alone takes **${speedup.toFixed(2)}×** as long as Nadir's whole call.`,
        describePeer(peer[0], settings),
      ],
      data: { speedup, settings, nadir, peer },
    };
  },
};
