import { readDyr } from "@nadir/dynamics/node";
import { island } from "@nadir/examples";
import { readOnnx } from "@nadir/onnx/node";
import { scaleLoads } from "@nadir/power";
import { readCase } from "@nadir/power/node";
import { expect, it } from "vitest";
import { predictedAfter, serialRunner, solveCase } from "./index.ts";

const { grid, contingencies } = await readCase(island.raw);
const surrogate = { network: await readOnnx(island.onnx) };
const options = { contingencies, surrogate, formulation: "reduced-space", minFrequency: 59.4 };
const { run } = serialRunner(grid, await readDyr(island.dyr), { duration: 3 });

it("solves, prices a floor that binds, and simulates", async () => {
  const free = await solveCase(grid, { contingencies, run });
  const held = await solveCase(grid, { ...options, run });
  expect([free.simulated.holds, held.simulated.holds]).toEqual([false, true]);
  expect(predictedAfter(held.outcome.predicted, contingencies[0].name)).toBeCloseTo(59.4, 4);
  expect(held.withoutFloor.objective).toBeCloseTo(free.outcome.objective, 3);
  expect(held.outcome.objective).toBeGreaterThan(free.outcome.objective);
});

it("keeps the dispatch, but does not call it solved, if verifying is stopped", async () => {
  const stop = new AbortController();
  const { outcome, simulated } = await solveCase(grid, {
    contingencies,
    run,
    solve: { signal: stop.signal },
    onProgress: () => stop.abort(),
  });
  expect([outcome.status, simulated]).toEqual(["interrupted", undefined]);
  expect(outcome.dispatch).toHaveLength(grid.generators.length);
});

it("refuses to refine without a runner", async () => {
  await expect(solveCase(grid, { ...options, refine: true })).rejects.toThrow("needs the option run");
});

it("tells how far each round has come", async () => {
  const seen = [];
  const solve = { onProgress: (progress) => seen.push(progress) };
  const { outcome } = await solveCase(grid, { contingencies, screen: true, solve });
  expect(seen.at(-1).round).toBe(outcome.rounds.length);
  expect(seen).toContainEqual(expect.objectContaining({ stage: "screening", checked: 1, total: 1 }));
});

it("says what can be reached in place of a floor that is out of reach", async () => {
  const { outcome } = await solveCase(grid, { ...options, minFrequency: 59.9 });
  expect(outcome).toMatchObject({ status: "infeasible", message: expect.stringContaining("out of reach") });
  expect(outcome.worstRows[0].name).toMatch(/^frequency floor at bus/);
  const { lowestFrequency } = outcome.predicted;
  const [below, above] = await Promise.all(
    [-0.001, 0.001].map((offset) => solveCase(grid, { ...options, minFrequency: lowestFrequency + offset })),
  );
  expect([below.outcome.status, above.outcome.status]).toEqual(["optimal", "infeasible"]);
});

it("does not blame the floor for a grid that cannot serve its load", async () => {
  const { outcome } = await solveCase(scaleLoads(grid, 3), options);
  expect([outcome.status, outcome.predicted.isOutOfReach]).toEqual(["infeasible", undefined]);
});
