import { isSolved } from "@nadir/model";
import { scaleQuantile } from "d3-scale";
import { stateOf } from "../data/grid-state.ts";
import { busNamer } from "../data/read-report.ts";
import type { StudyReport } from "../data/study-report.ts";
import { element, type Markup, tiles } from "../html/elements.ts";
import { fixedOrDash, sentences } from "../html/words.ts";
import type { Point } from "../map/lay-out.ts";
import { labels, strokes } from "../map/marks.ts";
import { placeGrid } from "../map/place-buses.ts";
import { dot, drawing, figure, legend, line, stroke, withTooltip } from "./parts.ts";

const TITLE = "Prices";
const CLASSES = [0, 1, 2, 3, 4];
/** In percent. */
const CONGESTED = 99.9;

const dollars = (price: number): string => fixedOrDash(price, 2);

export function priceFigure(report: StudyReport, width: number): Markup {
  if (!isSolved(report)) return figure(TITLE, "Unknown, as the study is not solved.");
  if (report.objectiveKind === "redispatch") return figure(TITLE, "Unknown, as the case has no costs.");
  const buses = report.buses
    .filter(({ price }) => Number.isFinite(price))
    // To the cent, so that the solver's last digits do not colour equal prices apart.
    .map(({ bus, price }) => ({ bus, price: Math.round(100 * price) / 100 }))
    .sort((one, other) => one.price - other.price);
  if (buses.length === 0) return figure(TITLE, "This result holds no prices.");
  const { height, places, isDetailed } = placeGrid(report, width);
  const placeOf = (bus: number) => places.get(bus) as Point;
  const nameOf = busNamer(report);
  // Classes of equal count, as a few extreme prices would leave a linear scale one colour.
  const classOf = scaleQuantile(
    buses.map(({ price }) => price),
    CLASSES,
  );
  const classes = CLASSES.map((rank) => ({
    style: `dots price price-${rank}`,
    members: buses.filter(({ price }) => classOf(price) === rank),
  })).filter(({ members }) => members.length > 0);
  const { branches } = stateOf(report);
  const congested = branches.filter(({ loading = 0 }) => loading >= CONGESTED);
  const lines = (style: string, shown: typeof branches): Markup =>
    strokes(
      style,
      shown.map(({ from, to }) => [placeOf(from), placeOf(to)]),
    );
  const [lowest, median, highest] = [0, buses.length >> 1, buses.length - 1].map((rank) => buses[rank]);
  const caption = sentences(
    "The cost of one more MW of load at each bus, in $/MWh. Each colour holds about as many buses.",
    report.coverage?.covered > 0 && "It includes the cost of serving that load after the outages.",
    report.slackCost > 0.005 && "Penalties for broken limits and shed load are part of it.",
  );
  const tooltip = ({ bus, price }: typeof lowest): Markup =>
    withTooltip(
      `Bus ${nameOf(bus)}: ${dollars(price)} $/MWh`,
      dot(placeOf(bus).x, placeOf(bus).y, 7, "target"),
    );
  const label = ({ bus, price }: typeof lowest) => ({
    x: placeOf(bus).x,
    y: placeOf(bus).y - 14,
    content: dollars(price),
    style: "loading",
  });
  return figure(
    TITLE,
    caption,
    drawing(
      width,
      height,
      `Map of prices, from ${dollars(lowest.price)} to ${dollars(highest.price)} $/MWh`,
      element(
        "g",
        {
          class: isDetailed ? undefined : "crowded",
          style: `--dot: ${dotSize(width * height, buses.length)}px`,
        },
        lines("branch", branches),
        classes.map(({ style, members }) =>
          strokes(
            style,
            members.map(({ bus }) => [placeOf(bus)]),
          ),
        ),
        lines("branch congested", congested),
        (isDetailed ? buses : [lowest, highest]).map(tooltip),
        labels([highest, lowest].map(label), width),
      ),
    ),
    legend([
      ...classes.map(({ style, members }) => {
        const ends = new Set([members[0], members[members.length - 1]].map(({ price }) => dollars(price)));
        return [line(0, 0, 0, 0, style), [...ends].join(" to ")] as const;
      }),
      congested.length > 0 && [stroke("branch congested"), "At its rating before any outage"],
    ]),
    tiles(
      Object.entries({ Lowest: lowest, Median: median, Highest: highest }).map(([title, { bus, price }]) => [
        title,
        `${dollars(price)} $/MWh`,
        `at bus ${nameOf(bus)}`,
      ]),
    ),
  );
}

function dotSize(area: number, count: number): number {
  return Math.round(Math.min(14, Math.max(2, 0.42 * Math.sqrt(area / count))));
}
