import { InputError } from "@nadir/files";
import { hasFrequency } from "../data/read-report.ts";
import type { OutageChoice, StudyReport } from "../data/study-report.ts";
import { type Markup, toHtml } from "../html/elements.ts";
import { costFigure } from "./cost-figure.ts";
import { dispatchFigure } from "./dispatch-figure.ts";
import { frequencyFigure } from "./frequency-figure.ts";
import { gridFigure } from "./grid-figure.ts";
import { loadingFigure } from "./loading-figure.ts";
import { priceFigure } from "./price-figure.ts";
import { voltageFigure } from "./voltage-figure.ts";

/** The figures of a report. */
export type FigureName = "frequency" | "cost" | "dispatch" | "grid" | "loading" | "voltage" | "price";

export const FIGURES: Record<
  FigureName,
  (report: StudyReport, width: number, after?: OutageChoice) => Markup
> = {
  frequency: frequencyFigure,
  cost: costFigure,
  grid: gridFigure,
  loading: loadingFigure,
  voltage: voltageFigure,
  price: priceFigure,
  dispatch: dispatchFigure,
};

const LEAST_WIDTH = 280;

/** The figures that bear on a report. Frequency and its cost do only if it is predicted or simulated. */
export function listFigures(report: StudyReport): FigureName[] {
  const frequency = hasFrequency(report) ? (["frequency", "cost"] as const) : [];
  return [...frequency, "grid", "loading", "voltage", "price", "dispatch"];
}

/**
 * HTML for a figure `width` CSS pixels wide, with its caption and legend. One with nothing to show says why.
 * "grid", "loading" and "voltage" show the state `after` an outage, or without it the one before any.
 */
export function renderFigure(
  report: StudyReport,
  { figure, width, after }: { figure: FigureName; width: number; after?: OutageChoice | undefined },
): string {
  if (!Object.hasOwn(FIGURES, figure)) {
    const reason = `expected one of ${Object.keys(FIGURES).join(", ")}, not ${JSON.stringify(figure)}`;
    throw new InputError({ place: "figure", reason });
  }
  if (!Number.isFinite(width))
    throw new InputError({ place: "width", reason: `expected a number of pixels, not ${width}` });
  return toHtml(FIGURES[figure](report, Math.max(LEAST_WIDTH, width), after));
}
