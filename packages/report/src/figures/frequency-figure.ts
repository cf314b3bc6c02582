import { isSolved } from "@nadir/model";
import { scaleLinear } from "d3-scale";
import { line as curve } from "d3-shape";
import { busNamer, predictedFor } from "../data/read-report.ts";
import type { FrequencyTrace, StudyReport } from "../data/study-report.ts";
import { element, type Markup } from "../html/elements.ts";
import { fixedOrDash, hertz } from "../html/words.ts";
import { drawing, figure, legend, line, round, stroke, withTooltip, xAxis, yAxis } from "./parts.ts";

const TITLE = "Frequency after the outage";
const HEIGHT = 320;

const diamond = (x: number, y: number): Markup =>
  element("path", { class: "predicted", d: `M${round(x)} ${round(y - 6)}l6 6l-6 6l-6-6z` });

export function frequencyFigure(report: StudyReport, width: number): Markup {
  const { trace, withoutFloor, minFrequency, outage, simulated } = report;
  if (!trace || !outage) return figure(TITLE, whyNoTrace(report));
  const free = withoutFloor?.trace;
  const predicted = predictedFor(report, outage.name);
  const levels = [...trace.frequency, ...(free?.frequency ?? []), minFrequency, predicted ?? minFrequency];
  levels.sort((one, other) => one - other);
  const box = { left: 46, right: width - 10, top: 24, bottom: HEIGHT - 38 };
  const x = scaleLinear([0, trace.time[trace.time.length - 1]], [box.left, box.right]);
  const y = scaleLinear([levels[0] - 0.02, levels[levels.length - 1]], [box.bottom, box.top]).nice();
  const path = ({ time, frequency }: FrequencyTrace, style: string): Markup =>
    element("path", {
      class: style,
      d: curve().digits(1)(time.map((at, index) => [x(at), y(frequency[index])])),
    });
  const runs = simulated?.runs.length ?? 1;
  const caption = [
    `Simulated after ${outage.name}${runs > 1 ? `, the worst of ${runs} outages,` : ""} at the bus that falls lowest:`,
    `${busNamer(report)(trace.bus)}, at ${fixedOrDash(trace.lowestAt, 1)} s.`,
    report.stabilityCost && !free ? "Without the floor, the simulation does not complete." : "",
  ].join(" ");
  const lowest = `${report.predicted ? "With the floor" : "Simulated"}: lowest ${hertz(trace.lowestFrequency)}`;
  const floor = `Floor: ${minFrequency} Hz`;
  const prediction = `Predicted lowest: ${hertz(predicted)}`;
  return figure(
    TITLE,
    caption,
    drawing(
      width,
      HEIGHT,
      `Frequency against time. ${lowest}. ${floor}.`,
      xAxis(
        box,
        x.ticks(width / 90).map((tick) => [x(tick), String(tick)]),
        "Seconds after the outage",
      ),
      yAxis(
        box,
        y.ticks(6).map((tick) => [y(tick), y.tickFormat(6)(tick)]),
        "Hz",
      ),
      free && path(free, "curve without"),
      line(box.left, y(minFrequency), box.right, y(minFrequency), "curve floor"),
      withTooltip(lowest, path(trace, "curve with")),
      predicted !== undefined && withTooltip(prediction, diamond(x(trace.lowestAt), y(predicted))),
    ),
    legend([
      [stroke("curve with"), lowest],
      free && [stroke("curve without"), `Without it: lowest ${hertz(free.lowestFrequency)}`],
      predicted !== undefined && [diamond(0, 0), prediction],
      [stroke("curve floor"), floor],
    ]),
  );
}

function whyNoTrace(report: StudyReport): string {
  const failed = report.simulated?.runs.find((run) => run.status !== "completed");
  if (failed)
    return `The simulation of ${failed.contingency} failed, so it has no frequency: ${failed.message}`;
  if (report.simulated) return "No trace was recorded. The table of outages has the lowest frequencies.";
  if (!isSolved(report)) return "Not simulated, as the study is not solved.";
  return "Not simulated. That needs an outage, and usable dynamic models in a .dyr file.";
}
