import { listOutages } from "../data/outages.ts";
import type { OutageChoice, StudyReport } from "../data/study-report.ts";
import { FIGURES, type FigureName, listFigures } from "../figures/render-figure.ts";
import { element, type Markup, menu } from "../html/elements.ts";
import { counted } from "../html/words.ts";

/** With no script to measure the window, each figure is drawn at two widths, and the styles show one. */
const WIDTHS = Object.entries({ wide: 880, narrow: 350 });
const BY_OUTAGE: readonly FigureName[] = ["grid", "loading", "voltage"];

/** All the figures of a report's file. */
export function reportFigures(report: StudyReport): Markup {
  const draw = (names: readonly FigureName[], after?: OutageChoice): Markup =>
    names.map((name) =>
      WIDTHS.map(([style, width]) => element("div", style, FIGURES[name](report, width, after))),
    );
  const names = listFigures(report);
  const { afterOutages, outageViews = [] } = report;
  if (!afterOutages) return draw(names);

  const labels = new Map(listOutages(report).map(({ name, label }) => [name, label]));
  const all = counted(afterOutages.outages.length, "outage", "outages");
  const views: (readonly [string, Markup])[] = [
    ["The worst over all outages", draw(BY_OUTAGE, "any")],
    ["Before any outage", draw(BY_OUTAGE)],
    ...outageViews.map(
      (view) => [labels.get(view.contingency) ?? view.contingency, draw(BY_OUTAGE, view)] as const,
    ),
  ];
  const note =
    outageViews.length < labels.size ? `The menu has the worst ${outageViews.length} of ${all}.` : "";
  return names.map((name) =>
    name === "grid" ? menu("Outage", note, views) : !BY_OUTAGE.includes(name) && draw([name]),
  );
}
