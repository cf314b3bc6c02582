import { formatReport, REPORT_CSS, renderVerdict, type StudyReport } from "@nadir/report";
import { formatDispatch } from "@nadir/stability";
import { stemOf } from "../files/file-roles.ts";
import type { Run } from "../solve/run-state.ts";
import type { StudyState } from "../use-study.ts";
import { ConvergencePlot } from "./convergence-plot.tsx";
import { ReportHtml, ReportView } from "./report-view.tsx";
import { RunProgress } from "./run-progress.tsx";
import { saveFile } from "./save-file.ts";

interface Output {
  readonly label: string;
  readonly ending: string;
  readonly mediaType: string;
  format(report: StudyReport): string;
}

const OUTPUTS: readonly Output[] = [
  { label: "Dispatch", ending: "dispatch.csv", mediaType: "text/csv", format: formatDispatch },
  {
    label: "CSV",
    ending: "results.csv",
    mediaType: "text/csv",
    format: (report) => formatReport(report, { format: "csv" }),
  },
  {
    label: "JSON",
    ending: "results.json",
    mediaType: "application/json",
    format: (report) => formatReport(report, { format: "json" }),
  },
];

export function Results({ study: { run, form, askForOutage } }: { study: StudyState }) {
  const { status, report, steps } = run;
  const last = steps.at(-1);
  return (
    <section id="results" aria-label="Results" tabIndex={-1} data-status={status}>
      <style>{REPORT_CSS}</style>
      <div class="pair summary">
        <div class="panel">
          <div class="panel-head">
            <p class="status" role="status">
              {describeRun(run)}
            </p>
            {report &&
              OUTPUTS.map((output) => <Download key={output.label} report={report} output={output} />)}
          </div>
          {status === "running" && <RunProgress run={run} />}
          <div aria-live="polite">{report && <ReportHtml html={renderVerdict(report)} />}</div>
          {report?.status === "infeasible" && !form.bestEffort && (
            <p class="hint">
              Try {report.predicted && "a lower floor, or "}Best effort, which gives a dispatch and lists what
              breaks.
            </p>
          )}
        </div>
        {(status === "running" || last) && (
          <div class="panel">
            <div class="panel-head">
              <h2>{form.refine ? "Convergence of the latest solve" : "Convergence"}</h2>
              {last && <span class="hint">Iteration {last.iteration}</span>}
            </div>
            <ConvergencePlot steps={steps} />
          </div>
        )}
      </div>
      {report && <ReportView report={report} view={run.view} onOutage={askForOutage} />}
    </section>
  );
}

function Download({ report, output }: { report: StudyReport; output: Output }) {
  const save = (): void =>
    saveFile(`${stemOf(report.name)}-${output.ending}`, output.mediaType, output.format(report));
  return (
    <button type="button" onClick={save}>
      <span class="unseen">Download </span>
      <span aria-hidden="true">↓ </span>
      {output.label}
    </button>
  );
}

function describeRun({ status, stage, report, problem }: Run): string {
  if (report)
    return `${["optimal", "acceptable"].includes(report.status) ? "Solved" : "Could not solve"} ${report.name}`;
  if (status === "running") return `${stage}…`;
  if (status === "cancelled") return "Cancelled. Press Solve to start again.";
  if (!problem) return "No results for these inputs yet. Press Solve.";
  return `Not solved. See the message ${problem.control ? "beside the file or setting" : "under the Solve button"}.`;
}
