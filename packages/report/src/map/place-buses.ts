import type { BranchKey } from "@nadir/power";
import { forceCollide, forceSimulation } from "d3-force";
import { scaleLinear } from "d3-scale";
import type { StudyReport } from "../data/study-report.ts";
import { layOut, type Point } from "./lay-out.ts";

/** Where the buses of a map lie, in pixels. */
export interface Sheet {
  readonly width: number;
  readonly height: number;
  readonly places: ReadonlyMap<number, Point>;
  /** Whether each bus has room for its symbol and its number. */
  readonly isDetailed: boolean;
}

const MARGIN = 24;
/** In pixels, as the side of a bus's share of the sheet. */
const ROOM = { detailed: 60, worthSpreading: 8 };
const KEPT_WIDTHS = 4;

/** All the views of a report share its layout, so that the grid holds still from one to the next. */
const layouts = new WeakMap<StudyReport, { points: Point[]; sheets: Map<number, Sheet> }>();

export function placeGrid(report: StudyReport, width: number): Sheet {
  const buses = report.buses.map(({ bus }) => bus);
  const { points, sheets } = layouts.get(report) ?? {
    points: arrange(buses, report.flows),
    sheets: new Map(),
  };
  layouts.set(report, { points, sheets });
  const sheet = sheets.get(width) ?? fit(buses, points, width);
  if (sheets.size > KEPT_WIDTHS) sheets.clear();
  sheets.set(width, sheet);
  return sheet;
}

/** The `most` buses that are nearest to the seeds, on a sheet of their own. */
export function placeAround(
  { flows }: StudyReport,
  seeds: readonly number[],
  most: number,
  width: number,
): Sheet {
  const chosen = new Set(seeds.slice(0, most));
  for (const bus of chosen)
    for (const { from, to } of flows)
      if (chosen.size < most && (from === bus || to === bus)) chosen.add(from).add(to);
  const buses = [...chosen];
  return fit(buses, arrange(buses, flows), width);
}

function arrange(buses: readonly number[], branches: readonly BranchKey[]): Point[] {
  const positions = new Map(buses.map((bus, index) => [bus, index]));
  const edges = branches.flatMap(({ from, to }) => {
    const [start, end] = [positions.get(from), positions.get(to)];
    return start === undefined || end === undefined ? [] : [[start, end] as const];
  });
  return layOut(buses.length, edges);
}

function fit(buses: readonly number[], layout: readonly Point[], width: number): Sheet {
  const height = Math.round(Math.min(700, 1.6 * width, Math.max(340, (9000 * buses.length) / width)));
  const points = layout.map(({ x, y }) => (width < height ? { x: y, y: x } : { x, y }));
  const stretch = (): void => {
    for (const [axis, size] of [
      ["x", width],
      ["y", height],
    ] as const) {
      const values = points.map((point) => point[axis]).sort((one, other) => one - other);
      const scale = scaleLinear([values[0] - 0.2, values[values.length - 1] + 0.2], [MARGIN, size - MARGIN]);
      for (const point of points) point[axis] = scale(point[axis]);
    }
  };
  const room = Math.sqrt((width * height) / buses.length);
  stretch();
  if (room > ROOM.worthSpreading) {
    forceSimulation(points)
      .stop()
      .force("room", forceCollide(Math.min(17, 0.28 * room)))
      .tick(15);
    stretch();
  }
  const places = new Map(buses.map((bus, index) => [bus, points[index]]));
  return { width, height, places, isDetailed: room >= ROOM.detailed };
}
