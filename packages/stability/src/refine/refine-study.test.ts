import { island } from "@nadir/examples";
import { multilayerPerceptron, trainingRange } from "@nadir/nn";
import { parseOnnx, serializeOnnx } from "@nadir/onnx";
import { readCase } from "@nadir/power/node";
import { describe, expect, it } from "vitest";
import { buildStudy, refineStudy, solveStudy, verifyStudy } from "../index.ts";
import { knownNetwork, networkRunner } from "./testing/known-physics.ts";

const { grid } = await readCase(island.raw);
const setting = { postOutageLimits: false, formulation: "reduced-space" };
const lossOf = ({ bus, id }) => ({ name: `LOSS ${bus}/${id}`, generators: [{ bus, id }], branches: [] });

async function solve(contingencies, surrogate) {
  const study = await buildStudy(grid, { ...setting, contingencies, surrogate });
  const outcome = await solveStudy(study);
  await study.release();
  return { study, outcome };
}

// The floors follow from the optimum without one, so that they bind whatever the example's figures are.
const free = (await solve([], undefined)).outcome;
const [lost, second, ...others] = free.dispatch.toSorted((left, right) => right.mw - left.mw);
const slope = 0.8 / lost.mw;
const physics = { lost, slope, helpers: others.slice(0, 3) };
const truth = knownNetwork(grid, physics);
const contingencies = [lossOf(lost)];
const run = networkRunner(grid, () => truth);
const minFrequency = 59.35;
const best = (await solve(contingencies, { ...setting, network: truth, minFrequency })).outcome;
const refine = (options = {}) =>
  refineStudy(grid, { ...setting, contingencies, minFrequency, run, ...options });

function expectOptimum({ outcome, simulated, refinement }, optimum = best) {
  expect([outcome.status, refinement.verdict]).toEqual(["optimal", "binding"]);
  expect(simulated.lowestFrequency).toBeGreaterThanOrEqual(minFrequency);
  expect(simulated.lowestFrequency).toBeLessThan(minFrequency + 0.002);
  expect(Math.abs(outcome.objective / optimum.objective - 1)).toBeLessThan(5e-4);
}

describe("refineStudy, against a simulator whose optimum is known", () => {
  it("has a floor that costs far more than the tolerance", () => {
    expect(best.objective / free.objective).toBeGreaterThan(1.005);
  });

  it.each(["gray-box", "reduced-space", "full-space"])(
    "makes a network in %s that repeats its dispatch from a file",
    async (formulation) => {
      const refined = await refine({ formulation });
      expectOptimum(refined);
      expect(refined.refinement.surrogate).toBe("made");
      const network = parseOnnx(serializeOnnx(refined.network));
      expect(network.inputs[0].type).toBe("float32");
      expect(trainingRange(network)).toBeDefined();
      const { study, outcome } = await solve(contingencies, { network, formulation, minFrequency });
      for (const [unit, { mw }] of outcome.dispatch.entries())
        expect(mw).toBeCloseTo(refined.outcome.dispatch[unit].mw, 3);
      expect((await verifyStudy(study, outcome, { run })).holds).toBe(true);
    },
  );

  it("needs few runs, and keeps their slopes out of its result", async () => {
    const { refinement, simulated } = await refine();
    expect(refinement.simulations).toBeLessThanOrEqual(2 * refinement.rounds.length + 1);
    expect(refinement.simulations).toBeLessThanOrEqual(30);
    expect(simulated.runs[0]).not.toHaveProperty("slopes");
  });

  it("probes for the slopes that a caller's runner does not give", async () => {
    expectOptimum(await refine({ run: networkRunner(grid, () => truth, { givesSlopes: false }) }));
  });

  it("simulates a contingency that is far from the floor only to check, and checks the answer", async () => {
    const mild = knownNetwork(grid, { lost: second, slope: 0.1 / second.mw });
    const isLost = ({ bus, id }) => bus === lost.bus && id === lost.id;
    const runBoth = networkRunner(grid, (unit) => (isLost(unit) ? truth : mild));
    const mildJobs = [];
    const refined = await refine({
      contingencies: [lost, second].map(lossOf),
      run(jobs) {
        mildJobs.push(...jobs.filter(({ events }) => !isLost(events[0].unit)));
        return runBoth(jobs);
      },
    });
    expectOptimum(refined);
    expect(refined.simulated.runs).toHaveLength(2);
    expect(mildJobs.length).toBeLessThan(refined.refinement.rounds.length);
    expect(mildJobs.some(({ slopes }) => slopes)).toBe(false);
  });

  const onVoltage = multilayerPerceptron([{ weights: Float64Array.of(0), bias: [minFrequency + 0.001] }]);
  it.each([
    ["a little too hopeful", "corrected", { network: knownNetwork(grid, { ...physics, offset: 0.02 }) }],
    ["far too cautious", "replaced", { network: knownNetwork(grid, { lost, slope, offset: -0.25 }) }],
    ["infeasible", "replaced", { network: knownNetwork(grid, { lost, slope, offset: -5 }) }],
    [
      "a function of voltage",
      "replaced",
      { network: onVoltage, inputs: [`vm_${lost.bus}`], outputs: [`fmin_${lost.bus}`] },
    ],
  ])("from a surrogate that is %s, which is %s", async (_, fate, surrogate) => {
    const refined = await refine({ surrogate });
    expectOptimum(refined);
    expect(refined.refinement.surrogate).toBe(fate);
  });

  it("corrects the slopes of a surrogate whose dispatch already holds", async () => {
    const network = knownNetwork(grid, { ...physics, helpers: others.slice(0, 2), offset: -0.09 });
    const refined = await refine({ surrogate: { network } });
    expect(refined.refinement.rounds[0].simulated).toBeGreaterThan(minFrequency);
    expectOptimum(refined);
    expect(refined.refinement.surrogate).toBe("corrected");
  });

  it("holds several contingencies with one network", async () => {
    const both = [lost, second].map(lossOf);
    const networks = [truth, knownNetwork(grid, { ...physics, lost: second, slope: 0.75 / second.mw })];
    const surrogates = networks.map((network, index) => ({
      ...setting,
      network,
      minFrequency,
      contingency: both[index].name,
    }));
    const refined = await refine({
      contingencies: both,
      run: networkRunner(grid, ({ bus, id }) => networks[bus === lost.bus && id === lost.id ? 0 : 1]),
    });
    expectOptimum(refined, (await solve(both, surrogates)).outcome);
    expect(refined.outcome.predicted.buses.map(({ contingency }) => contingency)).toEqual(
      both.map(({ name }) => name),
    );
  });

  it("finds its way from runs that lose synchronism", async () => {
    const refined = await refine({
      run: networkRunner(grid, () => truth, { collapse: minFrequency - 0.05 }),
    });
    expect(refined.refinement.rounds[0].simulated).toBeUndefined();
    expectOptimum(refined);
  });

  it("gives no frequency if every run fails", async () => {
    const { outcome, simulated } = await refine({ run: networkRunner(grid, () => truth, { collapse: 99 }) });
    expect([outcome.status, simulated.holds, simulated.lowestFrequency]).toEqual([
      "failed",
      false,
      undefined,
    ]);
  });

  it("leaves a slack floor after two runs", async () => {
    const { outcome, refinement } = await refine({ minFrequency: 57 });
    expect(refinement).toMatchObject({ verdict: "slack", simulations: 2 });
    expect(outcome.objective / (await solve(contingencies, undefined)).outcome.objective).toBeCloseTo(1, 5);
  });

  it("comes as near as it can to a floor out of reach", async () => {
    const { outcome, simulated, refinement } = await refine({ minFrequency: 59.99 });
    expect([outcome.status, refinement.verdict, simulated.holds]).toEqual([
      "infeasible",
      "unreachable",
      false,
    ]);
    expect(simulated.lowestFrequency).toBeCloseTo(60 - slope * lost.mwLimits.min, 1);
  });

  it("stops on a signal with what it has", async () => {
    const controller = new AbortController();
    const { outcome, simulated, refinement } = await refine({
      solve: { signal: controller.signal },
      onRound: () => controller.abort(),
    });
    expect([outcome.status, refinement.verdict, refinement.simulations]).toEqual([
      "interrupted",
      "stopped",
      1,
    ]);
    expect(simulated.holds).toBe(false);
  });

  it("stops at the time limit", async () => {
    expect((await refine({ solve: { timeLimit: 1e-6 } })).outcome.status).toBe("time-limit");
  });
});
