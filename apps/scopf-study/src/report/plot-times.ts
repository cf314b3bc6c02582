import { parse, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { isRunSolved, type Run } from "../experiment/runs.ts";
import { isPaperSized, paperFigures } from "./paper.ts";
import type { Findings } from "./tables.ts";

/** An SVG of time against parameters at the highest floor, with a panel for each formulation. */
export async function plotTimes({ networks, runs }: Findings): Promise<string> {
  const floor = runs.reduce((highest, run) => Math.max(highest, run.minFrequency ?? 0), 0);
  const withPaper = isPaperSized(runs);
  const values = networks.flatMap(({ name, parameters }) =>
    runs
      .filter((run) => run.network === name && run.minFrequency === floor)
      .flatMap((run) => points(run, withPaper).map((point) => ({ ...point, parameters }))),
  );
  const scale = { type: "log", nice: false, padding: 14 } as const;
  const specification: TopLevelSpec = {
    title: {
      text: `Build and solve time at ${floor} Hz`,
      subtitle: withPaper ? "Dashed: solve time on another machine, from Parker et al. (2024)" : "",
    },
    data: { values },
    width: 260,
    height: 280,
    mark: { type: "line", point: true },
    encoding: {
      column: { field: "formulation", type: "nominal", title: null, header: { labelFontSize: 13 } },
      x: {
        field: "parameters",
        type: "quantitative",
        title: "Parameters",
        scale,
        axis: { format: "~s", tickCount: 4 },
      },
      y: { field: "seconds", type: "quantitative", title: "Seconds", scale, axis: { format: "~g" } },
      color: { field: "series", type: "nominal", title: null },
      strokeDash: { field: "source", type: "nominal", legend: null },
    },
    config: { axis: { gridColor: "#eee" } },
  };
  return new View(parse(compile(specification).spec), { renderer: "none" }).toSVG();
}

function points(run: Run, withPaper: boolean) {
  const { formulation, hessian, method, measured } = run;
  const series = method === "few-visits" ? "few visits" : `${hessian} Hessian`;
  const published = withPaper ? paperFigures(run).solve : undefined;
  const times = {
    Nadir: measured && isRunSolved(run) ? measured.seconds.build + measured.seconds.solve : undefined,
    Paper: typeof published === "object" ? published[0] : undefined,
  };
  return Object.entries(times).flatMap(([source, seconds]) =>
    seconds ? [{ formulation, series, source, seconds }] : [],
  );
}
