import { shorten } from "@nadir/files/internal";
import { scaleLinear } from "d3-scale";
import { isOverloaded, loadingBefore, stateOf } from "../data/grid-state.ts";
import { busNamer, iterateNote } from "../data/read-report.ts";
import type { OutageChoice, StudyReport } from "../data/study-report.ts";
import type { Markup } from "../html/elements.ts";
import { counted, fixedOrDash } from "../html/words.ts";
import { bandOf, describeFlow } from "../map/draw-branches.ts";
import { bar, dot, drawing, figure, legend, line, stroke, text, withTooltip, xAxis } from "./parts.ts";

const TITLE = "Most loaded branches";
const MOST_BRANCHES = 10;
const LETTER_WIDTH = 6.4;

export function loadingFigure(report: StudyReport, width: number, after?: OutageChoice): Markup {
  const { when, isAfter, branches, lost } = stateOf(report, after);
  const rated = branches.filter(({ loading }) => loading !== undefined);
  if (rated.length === 0) return figure(TITLE, `No branch with a rating carries power ${when}.`);
  const shown = rated.slice(0, MOST_BRANCHES);
  const nameOf = busNamer(report);
  const rowHeight = 32;
  const box = { left: 8, right: width - 46, top: 0, bottom: 4 + rowHeight * shown.length };
  const most = Math.max(100, ...shown.flatMap((branch) => [branch.loading ?? 0, loadingBefore(branch) ?? 0]));
  const x = scaleLinear([0, 1.02 * most], [box.left, box.right]);
  const rows = shown.map((branch, index) => {
    const { from, to, id, loading = 0, cause } = branch;
    const y = box.top + rowHeight * index + 23;
    const before = isAfter ? loadingBefore(branch) : undefined;
    const label = `${from}–${to} · ${shorten(id, 4)}${cause && !lost ? `, after ${cause}` : ""}`;
    return withTooltip(
      describeFlow(branch, nameOf),
      text(box.left, y - 9, shorten(label, Math.floor(width / LETTER_WIDTH)), "start", "halo"),
      bar(x(0), x(loading), y, 8, `load ${bandOf(branch)}`),
      before !== undefined && dot(x(before), y, 4, "free"),
      text(
        width,
        y + 4,
        `${fixedOrDash(loading, 0)}%`,
        "end",
        isOverloaded(branch) ? "loading over" : "loading",
      ),
    );
  });
  const caption = `Each branch's flow ${when}: the highest ${shown.length} of ${counted(rated.length, "rated branch", "rated branches")}.`;
  const ticks = x.ticks(width / 110).map((tick) => [x(tick), String(tick)] as const);
  return figure(
    TITLE,
    caption + iterateNote(report),
    drawing(
      width,
      box.bottom + 38,
      caption,
      xAxis(box, ticks, `Percent of the ${isAfter ? "emergency" : "normal"} rating`),
      line(x(100), box.top, x(100), box.bottom, "curve floor"),
      rows,
    ),
    legend([isAfter && [dot(0, 0, 4, "free"), "Before the outage"], [stroke("curve floor"), "Rating"]]),
  );
}
