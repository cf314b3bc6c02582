import { join } from "node:path";
import { writeFileAtomically } from "@nadir/files/node";
import { formatTable } from "@nadir/files/table";
import { FORMAT_VERSION } from "../networks/records.ts";
import { formatMarkdown } from "./format-markdown.ts";
import { isPaperSized, PAPER_CREDIT } from "./paper.ts";
import { buildTables, type Conclusion, type Tables } from "./tables.ts";

export interface Report extends Conclusion {
  /** What study.json holds. `paper` credits the paper's columns, and is null when there are none. */
  readonly summary: Tables & {
    readonly formatVersion: number;
    readonly case: string;
    readonly paper: string | null;
    readonly warnings: readonly string[];
  };
  readonly files: readonly string[];
}

const PLOT_FILE = "times.svg";
const TABLE_NAMES = ["networks", "table1", "table2", "table3", "refined"] as const satisfies (keyof Tables)[];
/** All that a report writes into its folder. */
export const REPORT_FILES = [
  "study.html",
  "study.md",
  "study.json",
  PLOT_FILE,
  ...TABLE_NAMES.map((name) => `${name}.csv`),
];

export async function writeReport(folder: string, conclusion: Conclusion): Promise<Report> {
  // Loaded here, so that those who only want a network do not wait for the plotting library.
  const { formatPages } = await import("./format-pages.ts");
  const tables = buildTables(conclusion);
  const paper = isPaperSized(conclusion.runs) ? PAPER_CREDIT : null;
  const summary = {
    formatVersion: FORMAT_VERSION,
    case: conclusion.caseName,
    paper,
    ...tables,
    warnings: conclusion.warnings,
  };
  const { svg, html } = formatPages(conclusion, tables);
  const contents = [
    html,
    formatMarkdown(conclusion, tables, { plotFile: PLOT_FILE }),
    `${JSON.stringify(summary, undefined, 2)}\n`,
    svg,
    ...TABLE_NAMES.map((name) => tables[name]).map((rows) =>
      formatTable({ columns: Object.keys(rows[0] ?? {}), rows: rows.map((row) => Object.values(row)) }),
    ),
  ];
  const files = REPORT_FILES.map((name) => join(folder, name));
  for (const [index, file] of files.entries()) await writeFileAtomically(file, contents[index]);
  return { ...conclusion, summary, files };
}
