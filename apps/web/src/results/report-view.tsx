import {
  type FigureName,
  listFigures,
  listOutages,
  type OutageChoice,
  type OutageView,
  renderFigure,
  renderTables,
  type StudyReport,
} from "@nadir/report";
import { useMemo, useState } from "preact/hooks";
import { useWidth } from "./use-width.ts";

/** Markup from the report's functions, which escape all of a user's text. */
export function ReportHtml({ html }: { html: string }) {
  return <div dangerouslySetInnerHTML={{ __html: html }} />;
}

interface ViewProps {
  report: StudyReport;
  /** The answer to the latest `onOutage` that has one. */
  view: OutageView | undefined;
  onOutage(name: string): void;
}

/** A larger grid's map takes the whole width. */
const MOST_BUSES_IN_A_COLUMN = 100;

export function ReportView(props: ViewProps) {
  const { report } = props;
  const tables = useMemo(() => renderTables(report), [report]);
  const pair = (figures: readonly FigureName[]) => (
    <div class="pair">
      {figures.map((figure) => (
        <div key={figure} class="panel">
          <Figure report={report} figure={figure} />
        </div>
      ))}
    </div>
  );
  const isLarge = report.buses.length > MOST_BUSES_IN_A_COLUMN;
  return (
    <>
      {listFigures(report).includes("frequency") && pair(["frequency", "cost"])}
      <GridPanel {...props} isLarge={isLarge} />
      {pair(["price", "dispatch"])}
      <div class="panel tables">
        <ReportHtml html={tables} />
      </div>
    </>
  );
}

/** The map, the loadings and the voltages, in the state that its menu chooses. */
function GridPanel({ report, view, onOutage, isLarge }: ViewProps & { isLarge: boolean }) {
  const outages = useMemo(() => listOutages(report), [report]);
  // Outages go by their position, as a name could be "any" or "none".
  const [choice, setChoice] = useState(outages.length > 0 ? "any" : "none");
  const after = choice === "none" ? undefined : choice === "any" ? choice : (view ?? "any");
  const name = outages[Number(choice)]?.name;
  const choose = (value: string): void => {
    setChoice(value);
    const outage = outages[Number(value)];
    if (outage) onOutage(outage.name);
  };
  return (
    <div class="panel">
      {outages.length > 0 && (
        <div class="outage-menu">
          <label for="shown-outage">Outage shown</label>
          <select
            id="shown-outage"
            value={choice}
            onChange={({ currentTarget }) => choose(currentTarget.value)}
          >
            <option value="any">The worst over all outages</option>
            <option value="none">Before any outage</option>
            {outages.map(({ label }, index) => (
              <option key={index} value={index}>
                {label}
              </option>
            ))}
          </select>
        </div>
      )}
      <div
        class={isLarge ? "pair state large" : "pair state"}
        aria-busy={name !== undefined && view?.contingency !== name}
      >
        <Figure report={report} figure="grid" after={after} />
        <Figure report={report} figure="loading" after={after} />
        <Figure report={report} figure="voltage" after={after} />
      </div>
    </div>
  );
}

function Figure({
  report,
  figure,
  after,
}: {
  report: StudyReport;
  figure: FigureName;
  after?: OutageChoice | undefined;
}) {
  const { ref, width } = useWidth();
  const html = useMemo(
    () => (width > 0 ? renderFigure(report, { figure, width, after }) : ""),
    [report, figure, width, after],
  );
  return (
    <div ref={ref}>
      <ReportHtml html={html} />
    </div>
  );
}
