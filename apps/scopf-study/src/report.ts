export { type FigureName, renderFigure } from "./figures/render-figure.ts";
export { REPORT_CSS } from "./html/report-css.ts";
export { buildReport, type ReportOptions } from "./study-report/build-report.ts";
export { formatReport } from "./study-report/format-report.ts";
export { renderTables } from "./study-report/render-tables.ts";
export { renderVerdict } from "./study-report/render-verdict.ts";
export type { FrequencyTrace, StudyReport } from "./study-report/study-report.ts";
