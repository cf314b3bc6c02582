import { PAPER_CREDIT } from "./paper.ts";
import type { Cell, Row, Tables } from "./tables.ts";

const TITLES: Readonly<Record<keyof Tables, string>> = {
  networks: "Networks",
  table1: "Table 1: sizes",
  table2: "Table 2: solves",
  table3: "Table 3: percent of solve time",
};

/** Decimals by the end of a column's name. */
const DECIMALS = Object.entries({ RmseHz: 4, lowestHz: 4, Seconds: 2, Percent: 1, objective: 2 });

export function formatMarkdown(tables: Tables, { plotFile }: { readonly plotFile: string }): string {
  const hasPaper = tables.table1.some((row) => "paper" in row);
  const sections = (Object.keys(TITLES) as (keyof Tables)[]).map(
    (name) => `## ${TITLES[name]}\n\n${formatRows(tables[name])}`,
  );
  const blocks = [
    "# Neural network surrogates in a security-constrained OPF",
    "Post-outage limits are off. Each run is one cold process. Load is the time to read the weights into a runtime.",
    hasPaper &&
      `The paper's columns are from ${PAPER_CREDIT}: other weights and another machine, on its CPUs, at 59.4 Hz.`,
    `![Time against parameters](${plotFile})`,
    ...sections,
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

function formatRows(rows: readonly Row[]): string {
  if (rows.length === 0) return "No rows.";
  const keys = Object.keys(rows[0]).filter((key) => rows.some((row) => row[key] !== null));
  const line = (cells: readonly string[]) => `| ${cells.join(" | ")} |`;
  const rule = keys.map((key) => (rows.some((row) => typeof row[key] === "number") ? "--:" : "---"));
  const body = rows.map((row) => line(keys.map((key) => formatCell(key, row[key]))));
  return [line(keys.map(heading)), line(rule), ...body].join("\n");
}

function heading(key: string): string {
  const words = key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return (words[0].toUpperCase() + words.slice(1)).replace(/ hz$/, " (Hz)").replace("rmse", "RMSE");
}

function formatCell(key: string, cell: Cell): string {
  if (typeof cell !== "number") return (cell ?? "").replace(/[\\`*_[\]<>|&]/g, "\\$&").replace(/\s+/g, " ");
  // The paper's figures keep the digits that it printed.
  const decimals = key.startsWith("paper") ? undefined : DECIMALS.find(([end]) => key.endsWith(end))?.[1];
  return decimals === undefined ? String(cell) : cell.toFixed(decimals);
}
