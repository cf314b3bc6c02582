import {
  drawing,
  element,
  type Markup,
  round,
  text,
  withTooltip,
  xAxis,
  yAxis,
} from "@nadir/report/internal";
import { scaleLog } from "d3-scale";
import { line as curve } from "d3-shape";
import type { VNode } from "preact";
import { isRunSolved, type Run } from "../experiment/runs.ts";
import { isPaperSized, paperFigures } from "./paper.ts";
import type { Findings } from "./tables.ts";

const COLOURS = { "exact Hessian": "#0072b2", "approximate Hessian": "#e69f00", "few visits": "#009e73" };
const PANEL_WIDTH = 300;
const HEIGHT = 410;
/** From one panel to the next below it. */
const STACK_STEP = 350;

type Point = ReturnType<typeof points>[number] & { readonly parameters: number };

/** An SVG of time against parameters at the highest floor, with a panel for each formulation, side by side or stacked. */
export function plotTimes({ networks, runs }: Findings, { isStacked = false } = {}): VNode {
  const floor = runs.reduce((highest, run) => Math.max(highest, run.minFrequency ?? 0), 0);
  const withPaper = isPaperSized(runs);
  const values = networks
    .flatMap(({ name, parameters }) =>
      runs
        .filter((run) => run.network === name && run.minFrequency === floor)
        .flatMap((run) => points(run, withPaper).map((point) => ({ ...point, parameters }))),
    )
    .sort((one, other) => one.parameters - other.parameters);
  const formulations = [...new Set(values.map(({ formulation }) => formulation))].sort();
  const title = `Build and solve time at ${floor} Hz`;
  const height = HEIGHT + (isStacked ? STACK_STEP * Math.max(0, formulations.length - 1) : 0);
  const key = Object.entries(COLOURS)
    .filter(([name]) => values.some(({ series }) => series === name))
    .map(([name, fill], index) => {
      const [x, y] = isStacked ? [16, height + 18 * index] : [16 + 150 * index, height];
      return [element("circle", { cx: x, cy: y - 14, r: 5, fill }), text(x + 10, y - 10, name)];
    });
  const source = isStacked ? "in Parker et al. (2024)" : "on another machine, from Parker et al. (2024)";
  return drawing(
    isStacked ? PANEL_WIDTH : Math.max(460, PANEL_WIDTH * formulations.length),
    isStacked ? height + 18 * key.length : height,
    `${title}, against the network's parameters. Table 2 has the values.`,
    text(10, 18, title),
    withPaper && text(10, 35, `Dashed: solve time ${source}`),
    formulations.map((formulation, index) =>
      panel(values, formulation, isStacked ? [0, index * STACK_STEP] : [index * PANEL_WIDTH, 0]),
    ),
    key,
  );
}

function panel(
  values: readonly Point[],
  formulation: Point["formulation"],
  [left, top]: readonly number[],
): Markup {
  const box = { left: left + 62, right: left + PANEL_WIDTH - 16, top: top + 68, bottom: top + HEIGHT - 68 };
  const [x, xTicks] = logAxis(
    values.map(({ parameters }) => parameters),
    [box.left, box.right],
    "~s",
  );
  const [y, yTicks] = logAxis(
    values.map(({ seconds }) => seconds),
    [box.bottom, box.top],
    "~f",
  );
  const lines = Object.entries(COLOURS).flatMap(([series, colour]) =>
    ["Nadir", "Paper"].map((source) => {
      const own = values.filter(
        (point) => point.formulation === formulation && point.series === series && point.source === source,
      );
      const d = curve().digits(1)(own.map(({ parameters, seconds }) => [x(parameters), y(seconds)]));
      const isPaper = source === "Paper";
      const pen = { stroke: colour, "stroke-width": isPaper ? 1.2 : 2, fill: "none" };
      const marks = own.map(({ parameters, seconds }) =>
        withTooltip(
          `${source}, ${series}: ${seconds.toFixed(2)} s with ${parameters} parameters`,
          element("circle", {
            ...pen,
            cx: round(x(parameters)),
            cy: round(y(seconds)),
            r: 3,
            fill: isPaper ? "none" : colour,
          }),
        ),
      );
      return d && [element("path", { ...pen, d, "stroke-dasharray": isPaper ? "5 4" : undefined }), marks];
    }),
  );
  const heading = text((box.left + box.right) / 2, box.top - 10, formulation ?? "", "middle");
  return [xAxis(box, xTicks, "Parameters"), yAxis(box, yTicks, "Seconds"), heading, lines];
}

/** A scale over whole decades, with a tick at each. */
function logAxis(values: readonly number[], range: readonly number[], format: string) {
  const scale = scaleLog([Math.min(...values) / 1.01, Math.max(...values) * 1.01], range).nice();
  const label = scale.tickFormat(Number.POSITIVE_INFINITY, format);
  const decades = scale.ticks().filter((tick) => tick.toExponential(0).startsWith("1"));
  return [scale, decades.map((tick) => [scale(tick), label(tick)] as const)] as const;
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
