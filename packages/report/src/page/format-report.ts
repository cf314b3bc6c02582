import { InputError } from "@nadir/files";
import { formatResults } from "@nadir/files/internal/table";
import { isPlainOpf } from "../data/read-report.ts";
import type { FrequencyTrace, StudyReport } from "../data/study-report.ts";
import { toDocument } from "../html/elements.ts";
import { tables } from "./render-tables.ts";
import { verdict } from "./render-verdict.ts";
import { reportFigures } from "./report-figures.ts";

/** The text of a file: a self-contained page, or all the results as CSV or JSON. */
export function formatReport(report: StudyReport, { format }: { format: "html" | "csv" | "json" }): string {
  if (format === "json") return `${JSON.stringify(report, undefined, 2)}\n`;
  if (format === "csv") {
    const { trace, withoutFloor } = report;
    const free = withoutFloor && { ...withoutFloor, trace: inRows(withoutFloor.trace) };
    return formatResults({ ...report, trace: inRows(trace), withoutFloor: free, outageViews: undefined });
  }
  if (format !== "html") {
    const reason = `expected one of html, csv, json, not ${JSON.stringify(format)}`;
    throw new InputError({ place: "format", reason });
  }
  const kind = isPlainOpf(report) ? "Optimal power flow" : "Security-constrained dispatch";
  return toDocument(`${kind} of ${report.name}`, [verdict(report), reportFigures(report), tables(report)]);
}

function inRows(trace: FrequencyTrace | undefined) {
  return trace?.time.map((time, index) => ({ bus: trace.bus, time, frequency: trace.frequency[index] }));
}
