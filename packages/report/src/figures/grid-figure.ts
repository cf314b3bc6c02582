import { shorten } from "@nadir/files/internal";
import {
  breaksLimits,
  type GridState,
  isOverloaded,
  loadingBefore,
  type ShownBus,
  stateOf,
} from "../data/grid-state.ts";
import { busNamer, iterateNote } from "../data/read-report.ts";
import type { OutageChoice, StudyReport } from "../data/study-report.ts";
import { element, type Markup } from "../html/elements.ts";
import { counted, fixedOrDash, sentences } from "../html/words.ts";
import { BANDS, bandOf, CROSS, drawBranches } from "../map/draw-branches.ts";
import { at, type Label, labels, strokes } from "../map/marks.ts";
import { placeAround, placeGrid, type Sheet } from "../map/place-buses.ts";
import { dot, drawing, figure, legend, stroke, withTooltip } from "./parts.ts";

const TITLE = "Line loading";
const UNIT = element("path", {
  class: "unit",
  d: "M-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0M-4.5 0q2.25-5 4.5 0t4.5 0",
});
const BUS = dot(0, 0, 4, "bus");
const DARK_BUS = dot(0, 0, 3.5, "dark");
/** In percent of the rating: a branch that gains less has not felt the outage. */
const LEAST_RISE = 1;

export function gridFigure(report: StudyReport, width: number, after?: OutageChoice): Markup {
  const one = after === "any" ? undefined : after;
  const state = stateOf(report, after);
  const { when, isAfter, branches, buses, lost } = state;
  const [worst] = branches;
  const overloaded = branches.filter(isOverloaded).length;
  const caption =
    one?.hasSteadyState === false
      ? `The power flow finds no steady state ${when}.`
      : sentences(
          `Each branch's flow ${when}, in percent of its ${isAfter ? "emergency" : "normal"} rating.`,
          worst?.loading !== undefined &&
            `The highest is ${fixedOrDash(worst.loading, 0)}%, from bus ${worst.from} to ${worst.to}${worst.cause && !lost ? `, after ${worst.cause}` : ""}.`,
          overloaded > 0 && `Overloaded: ${counted(overloaded, "branch", "branches")}.`,
          one && one.shedMw > 0 && `Load shed or cut off: ${fixedOrDash(one.shedMw, 1)} MW.`,
          "Positions are schematic.",
        );
  const whole = placeGrid(report, width);
  const bands = new Set<string>(["low", "medium", "high", "over", ...branches.map(bandOf)]);
  return figure(
    TITLE,
    caption + iterateNote(report),
    drawSheet(report, state, whole, `One-line diagram. ${caption}`),
    legend([
      ...Object.entries(BANDS).map(
        ([band, label]) => bands.has(band) && ([stroke(`branch ${band}`), label] as const),
      ),
      [UNIT, whole.isDetailed ? "Bus with units" : "Bus with units, in the close-up"],
      buses.some(breaksLimits) && [dot(0, 0, 6, "breach"), "Voltage outside its limits"],
      buses.some(({ lowest }) => !lowest) && [DARK_BUS, "Cut off"],
      lost && [CROSS, isAfter ? "Lost" : `Lost in ${lost.name}`],
    ]),
    !whole.isDetailed && closeUp(report, state, width),
  );
}

function closeUp(report: StudyReport, state: GridState, width: number): Markup {
  const { branches, lost, isAfter } = state;
  const raised = branches.find(
    (branch) => (branch.loading ?? 0) - (loadingBefore(branch) ?? 0) >= LEAST_RISE,
  );
  const focus = (lost && raised) ?? branches.at(0);
  if (!focus) return undefined;
  const inService = new Set(report.buses.map(({ bus }) => bus));
  const seeds = [
    ...[focus, ...(lost?.branches ?? [])].flatMap(({ from, to }) => [from, to]),
    ...(lost?.generators.map(({ bus }) => bus) ?? []),
  ].filter((bus) => inService.has(bus));
  const sheet = placeAround(report, seeds, width < 600 ? 24 : 40, width);
  const caption = `${sheet.places.size} of ${fixedOrDash(report.buses.length, 0)} buses, around the branch from ${focus.from} to ${focus.to}${lost && isAfter ? " and the outage" : ""}.`;
  return [
    element("p", "part", element("strong", {}, "Close-up. "), caption),
    drawSheet(report, state, sheet, caption),
  ];
}

function drawSheet(report: StudyReport, state: GridState, sheet: Sheet, description: string): Markup {
  const { width, height, places, isDetailed } = sheet;
  const nameOf = busNamer(report);
  const branches = drawBranches(sheet, state.branches, nameOf);
  const buses = state.buses.flatMap((bus) => {
    const place = places.get(bus.bus);
    return place ? { shown: bus, place } : [];
  });
  const lostUnits = new Set(state.lost?.generators.map(({ bus }) => bus));
  const dots = (style: string, test: (bus: ShownBus) => boolean): Markup =>
    strokes(
      style,
      buses.filter(({ shown }) => test(shown)).map(({ place }) => [place]),
    );
  const names: Label[] = [];
  const symbols = (isDetailed ? buses : []).map(({ shown, place }) => {
    const { bus, lowest } = shown;
    const units = report.dispatch.filter((unit) => unit.bus === bus);
    const content = width / places.size > 36 ? shorten(nameOf(bus), 20) : String(bus);
    names.push({ x: place.x, y: place.y - (units.length > 0 ? 17 : 12), content, style: "small" });
    const tooltip = [
      `Bus ${nameOf(bus)}: ${describeVoltage(shown)}`,
      ...units.map(({ id, mw }) => `Unit ${id}: ${fixedOrDash(mw, 1)} MW${state.isAfter ? " before" : ""}`),
    ].join("\n");
    const ring = breaksLimits(shown) && dot(0, 0, units.length > 0 ? 11 : 7, "breach");
    return at(place, withTooltip(tooltip, ring, units.length > 0 ? UNIT : lowest ? BUS : DARK_BUS));
  });
  return drawing(
    width,
    height,
    description,
    element(
      "g",
      isDetailed ? "" : "crowded",
      !isDetailed && [dots("dots breach", breaksLimits), dots("dots", () => true)],
      branches.lines,
      symbols,
      branches.crosses,
      buses.filter(({ shown }) => lostUnits.has(shown.bus)).map(({ place }) => at(place, CROSS)),
      labels([...branches.labels, ...names], width),
    ),
  );
}

function describeVoltage({ lowest, highest, baseKv }: ShownBus): string {
  if (!lowest || !highest) return "cut off";
  const levels = new Set([lowest, highest].map(({ vm }) => fixedOrDash(vm, 3)));
  return `${[...levels].join(" to ")} pu${baseKv > 0 ? ` of ${baseKv} kV` : ""}`;
}
