export { buildOpfReport, type OpfReportOptions } from "./data/build-opf-report.ts";
export { buildReport, type ReportOptions } from "./data/build-report.ts";
export { listOutages, viewOutage } from "./data/outages.ts";
export type { FrequencyTrace, OutageChoice, OutageView, StudyReport } from "./data/study-report.ts";
export { type FigureName, listFigures, renderFigure } from "./figures/render-figure.ts";
export { REPORT_CSS } from "./html/report-css.ts";
export { formatReport } from "./page/format-report.ts";
export { renderTables } from "./page/render-tables.ts";
export { renderVerdict } from "./page/render-verdict.ts";
