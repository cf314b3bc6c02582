import { scaleLinear } from "d3-scale";
import { breaksLimits, isOutside, type ShownBus, stateOf } from "../data/grid-state.ts";
import { busNamer, iterateNote } from "../data/read-report.ts";
import type { OutageChoice, StudyReport } from "../data/study-report.ts";
import { element, type Markup } from "../html/elements.ts";
import { counted, fixedOrDash, sentences } from "../html/words.ts";
import { labels, strokes } from "../map/marks.ts";
import { dot, drawing, figure, legend, line, round, stroke, xAxis, yAxis } from "./parts.ts";

const TITLE = "Voltage profile";
const HEIGHT = 300;
/** In per unit. A limit further than this from every voltage is left off the axis. */
const NEAR = 0.15;

export function voltageFigure(report: StudyReport, width: number, after?: OutageChoice): Markup {
  if (report.form === "dc") return figure(TITLE, "The DC approximation takes every voltage as 1 pu.");
  const { when, isAfter, lost, buses: unordered } = stateOf(report, after);
  const buses = unordered.toSorted((one, other) => one.bus - other.bus);
  const levels = buses
    .flatMap(({ bus, lowest, highest, limits }, index) =>
      [lowest, highest].flatMap((level) =>
        level && Number.isFinite(level.vm)
          ? { vm: level.vm, cause: level.cause, bus, index, isBreach: isOutside(level, limits) }
          : [],
      ),
    )
    .sort((one, other) => one.vm - other.vm);
  if (levels.length === 0) return figure(TITLE, `No voltage is known ${when}.`);
  const [lowest, highest] = [levels[0], levels[levels.length - 1]];
  const isNear = (vm: number | undefined): vm is number =>
    vm !== undefined && vm > lowest.vm - NEAR && vm < highest.vm + NEAR;
  const span = [
    lowest.vm,
    highest.vm,
    ...buses.flatMap(({ vmBefore, limits }) => [vmBefore, limits?.min, limits?.max]),
  ]
    .filter(isNear)
    .sort((one, other) => one - other);
  const box = { left: 42, right: width - 10, top: 24, bottom: HEIGHT - 38 };
  const x = scaleLinear([-0.5, buses.length - 0.5], [box.left, box.right]);
  const y = scaleLinear([span[0] - 0.012, span[span.length - 1] + 0.012], [box.bottom, box.top]).clamp(true);
  const point = ({ index, vm }: { index: number; vm: number }) => ({ x: x(index), y: y(vm) });
  const before = buses.flatMap(({ vmBefore: vm }, index) =>
    Number.isFinite(vm) ? point({ index, vm }) : [],
  );
  const ranges = buses.flatMap(({ lowest, highest, vmBefore }, index) => {
    if (!isAfter || !lowest || !highest) return [];
    const [least, most] = [Math.min(lowest.vm, vmBefore), Math.max(highest.vm, vmBefore)];
    return [[point({ index, vm: least }), point({ index, vm: most })] as const];
  });
  const limit = (side: "min" | "max"): string =>
    runsOf(buses, side)
      .map(
        ({ vm, first, last }) =>
          isNear(vm) && `M${round(x(first - 0.5))} ${round(y(vm))}H${round(x(last + 0.5))}`,
      )
      .filter(Boolean)
      .join("");

  const nameOf = busNamer(report);
  const describe = ({ vm, bus, cause }: typeof lowest): string =>
    `${fixedOrDash(vm, 3)} pu at bus ${nameOf(bus)}${cause && !lost ? `, after ${cause}` : ""}`;
  const outside = buses.filter(breaksLimits).length;
  const caption = sentences(
    `Each bus's voltage ${when}.`,
    `The lowest is ${describe(lowest)}.`,
    `The highest is ${describe(highest)}.`,
    outside > 0 && `Outside the limits: ${counted(outside, "bus", "buses")}.`,
  );
  const label = (level: typeof lowest, shift: number) => ({
    x: x(level.index),
    y: y(level.vm) + shift,
    content: `bus ${level.bus}`,
    style: "small",
  });
  const isRange = after === "any" && isAfter;
  const ticks = x.ticks(Math.min(buses.length, width / 90)).filter((index) => buses[index]);
  return figure(
    TITLE,
    caption + iterateNote(report),
    drawing(
      width,
      HEIGHT,
      caption,
      xAxis(
        box,
        ticks.map((index) => [x(index), String(buses[index].bus)]),
        "Buses, in order of number",
      ),
      yAxis(
        box,
        y.ticks(6).map((tick) => [y(tick), y.tickFormat(6)(tick)]),
        "pu",
      ),
      element(
        "g",
        buses.length > width / 3 ? "crowded" : "",
        strokes("swing", ranges),
        element("path", { class: "curve floor", d: `${limit("min")}${limit("max")}` }),
        strokes(
          "dots level",
          (isRange ? before : levels.map(point)).map((place) => [place]),
        ),
        strokes(
          "dots level breach",
          levels.filter(({ isBreach }) => isBreach).map((level) => [point(level)]),
        ),
      ),
      labels([label(lowest, 11), label(highest, -11)], width),
    ),
    legend([
      [dot(0, 0, 3, "held"), isAfter && !isRange ? "After the outage" : "Before any outage"],
      isAfter && [line(0, -8, 0, 8, "swing"), isRange ? "Range over the outages" : "Change"],
      outside > 0 && [line(0, 0, 0, 0, "dots level breach"), "Outside the limits"],
      buses[0].limits && [stroke("curve floor"), isAfter ? "Emergency limits" : "Limits"],
    ]),
  );
}

/** The stretches of buses that share a limit. */
function runsOf(buses: readonly ShownBus[], side: "min" | "max") {
  const runs: { vm: number | undefined; first: number; last: number }[] = [];
  for (const [index, { limits }] of buses.entries()) {
    const run = runs.at(-1);
    if (run && run.vm === limits?.[side]) run.last = index;
    else runs.push({ vm: limits?.[side], first: index, last: index });
  }
  return runs;
}
