import { expect, it } from "vitest";
import { buildStudy, serialRunner, solveStudy } from "../index.ts";
import { readIsland } from "../testing/read-island.ts";
import { listAxes, operatingPoint } from "./axes.ts";
import { axisSlopes } from "./axis-slopes.ts";
import { moveAlong } from "./move-along.ts";

it("gives the slopes that moves along the axes show in simulation", { timeout: 60_000 }, async () => {
  const { grid, records, options } = await readIsland();
  const { run } = serialRunner(grid, records, { ...options, duration: 4 });
  const study = await buildStudy(grid, { contingencies: [] });
  const outcome = await solveStudy(study);
  await study.release();
  const point = operatingPoint(grid, outcome);
  const lost = { generators: options.events.map(({ unit }) => unit) };
  const axes = listAxes(study.scopf.base.topology, outcome.dispatch, [lost]);
  const [atPoint] = await run([{ dispatch: point, slopes: true }]);
  const slopes = axisSlopes(grid, point, axes, atPoint.slopes);
  const step = -0.01;
  const moved = await run(axes.map((axis) => ({ dispatch: moveAlong(grid, point, axis, step) })));
  const differences = moved.map(({ lowestFrequency }) => (lowestFrequency - atPoint.lowestFrequency) / step);
  for (const part of ["mw", "mvar"]) {
    const chosen = [...axes.keys()].filter((axis) => axes[axis].part === part);
    const error = Math.hypot(...chosen.map((axis) => slopes[axis] - differences[axis]));
    expect(error).toBeLessThan(0.1 * Math.hypot(...chosen.map((axis) => differences[axis])));
  }
});
