import { element, toDocument } from "@nadir/report/internal";
import { h } from "preact";
import { renderToString } from "preact-render-to-string";
import { pageViews } from "./page-views.ts";
import { plotTimes } from "./plot-times.ts";
import { studyNotes, studyTitle } from "./present-tables.ts";
import { renderView, VIEW_CSS } from "./render-view.ts";
import type { Conclusion, Tables } from "./tables.ts";

const SVG_CSS = "svg { font: 12px sans-serif; background: #fff; } .axis line { stroke: #e4e8ed; }";

/** The plot as a file of its own, and one page with the plot and all the tables. */
export function formatPages(conclusion: Conclusion, tables: Tables): { svg: string; html: string } {
  const plot = plotTimes(conclusion);
  return {
    svg: renderToString(h("svg", plot.props, element("style", {}, SVG_CSS), plot.props.children)),
    html: toDocument(studyTitle(conclusion), [
      element("style", { dangerouslySetInnerHTML: { __html: VIEW_CSS } }),
      studyNotes(conclusion, tables).map((note) => element("p", {}, note)),
      element("div", "wide", plot),
      element("div", "narrow", plotTimes(conclusion, { isStacked: true })),
      pageViews(tables).map(renderView),
    ]),
  };
}
