import { isSolved } from "@nadir/model";
import { scaleLinear } from "d3-scale";
import type { StudyReport } from "../data/study-report.ts";
import { type Markup, tiles } from "../html/elements.ts";
import { amountsOf, fixedOrDash, sentences } from "../html/words.ts";
import { bar, drawing, figure, text } from "./parts.ts";

const TITLE = "Cost of stability";

export function costFigure(report: StudyReport, width: number): Markup {
  const { stabilityCost, withoutFloor, predicted, objective, minFrequency } = report;
  if (!stabilityCost || !withoutFloor || !predicted) return figure(TITLE, whyNoCost(report));
  const amount = amountsOf(report);
  const free = withoutFloor.objective;
  const x = scaleLinear([Math.min(0, free, objective), Math.max(0, free, objective)], [0, width]);
  const caption = [
    predicted.price > 0
      ? `What holding the ${minFrequency} Hz floor adds to the cheapest secure dispatch.`
      : `The ${minFrequency} Hz floor does not bind, so any difference is between the two solves, and is not its cost.`,
    report.objectiveKind === "redispatch" &&
      "With no costs, it is measured as change from the stored dispatch.",
    predicted.price > 0 &&
      stabilityCost.perHour < 0 &&
      "The solve without it stopped at a dearer local optimum.",
    report.simulated?.holds === false && "As the dispatch fails in simulation, the true cost may be higher.",
    report.slackCost > 0.005 && `The cost includes ${amount(report.slackCost)} for broken limits.`,
  ];
  const row = (y: number, label: string, cost: number): Markup => [
    text(0, y, label),
    text(width, y, amount(cost), "end"),
    bar(x(0), x(Math.min(cost, free)), y + 14, 16, "base"),
    cost - free >= 0.005 && bar(x(free), x(cost), y + 14, 16, "extra"),
  ];
  return figure(
    TITLE,
    sentences(...caption),
    drawing(
      width,
      86,
      `${amount(free)} without the floor, and ${amount(objective)} with it`,
      row(14, "Without the floor", free),
      row(60, "With the floor", objective),
    ),
    tiles([
      [
        "Added cost",
        amount(stabilityCost.perHour),
        `${fixedOrDash(stabilityCost.percent, 2)}% of the cost without the floor`,
      ],
      ["Marginal price", amount(predicted.price / 100), "for a floor 0.01 Hz higher, by the surrogate"],
    ]),
  );
}

function whyNoCost(report: StudyReport): string {
  if (!isSolved(report)) return "Unknown, as the study is not solved.";
  if (report.withoutFloor)
    return `Unknown, as the solve without the floor ended with the status “${report.withoutFloor.status}”.`;
  if (report.simulated?.holds) return "Nothing: the cheapest dispatch holds the floor in simulation anyway.";
  return "Unknown: with no surrogate, frequency is not constrained.";
}
