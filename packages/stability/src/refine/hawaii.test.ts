import { readDyr } from "@nadir/dynamics/node";
import { readOnnx } from "@nadir/onnx/node";
import { readCase } from "@nadir/power/node";
import { describe, expect, it, onTestFinished } from "vitest";
import { refineStudy, serialRunner, verifyStudy } from "../index.ts";
import { pooledRunner } from "../node.ts";

const folder = process.env.NADIR_DATA && `${process.env.NADIR_DATA}/hawaii37`;

/** A simulation depends on its job alone, so none needs to run twice. */
function remembering(run) {
  const known = new Map();
  return async (jobs, options) => {
    const fresh = jobs.filter((job) => !known.has(JSON.stringify(job)));
    for (const [index, simulation] of (await run(fresh, options)).entries())
      known.set(JSON.stringify(fresh[index]), simulation);
    return jobs.map((job) => known.get(JSON.stringify(job)));
  };
}

describe.skipIf(!folder)("refining the Hawaii study (needs NADIR_DATA)", () => {
  it("ends at the floor and at one cost from all three surrogates", { timeout: 300_000 }, async () => {
    const { grid, contingencies } = await readCase(`${folder}/hawaii37.raw`);
    const records = await readDyr(`${folder}/hawaii37.dyr`);
    // The frequency has turned by then, as a simulation of full length confirms for each answer.
    const runner = pooledRunner(grid, records, { duration: 9 });
    const fullLength = serialRunner(grid, records);
    onTestFinished(runner.close);
    const options = {
      contingencies,
      postOutageLimits: false,
      minFrequency: 59.5,
      run: remembering(runner.run),
    };
    const costs = [];
    for (const size of ["7k", "25k", "578k"]) {
      const surrogate = { network: await readOnnx(`${folder}/surrogates/tanh-${size}.onnx`) };
      const { study, outcome, simulated, refinement } = await refineStudy(grid, { ...options, surrogate });
      expect(outcome.status).toBe("optimal");
      expect(refinement.simulations).toBeLessThanOrEqual(30);
      expect(simulated.lowestFrequency).toBeGreaterThanOrEqual(59.5);
      expect(simulated.lowestFrequency).toBeLessThanOrEqual(59.51);
      const confirmed = await verifyStudy(study, outcome, { run: fullLength.run });
      expect(confirmed.lowestFrequency).toBeCloseTo(simulated.lowestFrequency, 8);
      costs.push(outcome.objective);
    }
    expect(Math.max(...costs) / Math.min(...costs)).toBeLessThan(1.001);
  });
});
