import { readFile } from "node:fs/promises";
import { mul } from "@nadir/model";
import { forward } from "@nadir/nn";
import { embed } from "@nadir/onnx";
import { readOnnx } from "@nadir/onnx/node";
import { buildScopf } from "@nadir/power";
import { readCase } from "@nadir/power/node";
import { expect, test } from "vitest";
import { designIsland } from "../scripts/design-island.ts";
import { formatCase } from "../scripts/format-case.ts";
import { totalOf } from "../scripts/merit-order.ts";
import { lowestFrequency, sampleDispatches } from "../scripts/sample-dispatches.ts";
import { seededUniform } from "../scripts/seeded-uniform.ts";
import { island as paths } from "./index.ts";

const island = designIsland();

test("the committed grid files are what the script writes, and read without warnings", async () => {
  for (const [kind, text] of Object.entries(formatCase(island))) {
    expect((await readFile(paths[kind], "utf8")).replaceAll("\r\n", "\n")).toBe(text);
  }
  const { grid, contingencies, warnings } = await readCase(paths.raw);
  expect(warnings).toEqual([]);
  expect([grid.buses.length, grid.generators.length, contingencies.length]).toEqual([30, 16, 1]);
});

test("the surrogate predicts simulations that it has not seen", async () => {
  const network = await readOnnx(paths.onnx);
  const { inputs, targets } = sampleDispatches(island, 200, seededUniform(99));
  const squares = inputs.map((input, row) => (forward(network, input)[0] - targets[row][0]) ** 2);
  expect(Math.sqrt(totalOf(squares) / squares.length)).toBeLessThan(0.01);
});

test("the frequency floor binds at a modest cost, and the simulation agrees", async () => {
  const { grid, contingencies } = await readCase(paths.raw);
  const { model, base, dispatch } = buildScopf(grid, { contingencies });
  const loads = grid.loads.map((load) => load.mw);
  const simulate = (result) =>
    lowestFrequency(
      island,
      dispatch(result).map((unit) => unit.mw),
      totalOf(loads),
    );
  const free = await model.solve({ tolerance: 1e-6 });

  const powers = ["active", "reactive"].flatMap((kind) =>
    base.units.map((unit) => mul(grid.baseMva, unit[kind])),
  );
  const { outputs, release } = await embed(model, await readOnnx(paths.onnx), [...powers, ...loads]);
  for (const output of outputs) model.constrain(output, { lower: 59.4 });
  const secure = await model.solve({ tolerance: 1e-6 });
  await release();

  expect([free.status, secure.status]).toEqual(["optimal", "optimal"]);
  expect(simulate(free)).toBeLessThan(59.3);
  expect(Math.min(...secure.value(outputs))).toBeCloseTo(59.4, 4);
  expect(Math.abs(simulate(secure) - 59.4)).toBeLessThan(0.01);
  expect(secure.objective / free.objective).toBeGreaterThan(1.005);
  expect(secure.objective / free.objective).toBeLessThan(1.05);
});
