import { PAPER_CREDIT } from "./paper.ts";
import type { Cell, Conclusion, Row, Tables } from "./tables.ts";

export const TITLES: Readonly<Record<keyof Tables, string>> = {
  networks: "Networks",
  table1: "Table 1: sizes",
  table2: "Table 2: solves",
  table3: "Table 3: percent of solve time",
  refined: "Refined dispatches",
};

/** Decimals by the end of a column's name. */
const DECIMALS = Object.entries({
  RmseHz: 4,
  lowestHz: 4,
  simulatedHz: 4,
  Seconds: 2,
  RefinedPercent: 2,
  Percent: 1,
  objective: 2,
});

export function studyTitle({ caseName }: Conclusion): string {
  return `${caseName}: neural network surrogates in a security-constrained OPF`;
}

export function studyNotes({ worth, warnings }: Conclusion, tables: Tables): string[] {
  const method =
    "Post-outage limits are off. Each run is one cold process. Load is the time to read the weights into a runtime.";
  const reference =
    "Each optimum is simulated, and its cost is set against that of a dispatch refined by simulation for the same floor. An optimum that falls below its floor may cost less.";
  const credit = `The paper's columns are from ${PAPER_CREDIT}: other weights and another machine, on its CPUs, at 59.4 Hz.`;
  return [
    method,
    ...(worth ? [reference] : []),
    ...(tables.table1.some((row) => "paper" in row) ? [credit] : []),
    ...warnings.map((warning) => `Warning: ${warning}.`),
  ];
}

export function filledColumns(rows: readonly Row[], keys = Object.keys(rows[0] ?? {})): string[] {
  return keys.filter((key) => rows.some((row) => (row[key] ?? null) !== null));
}

/** The tables as text, without their empty columns. */
export function presentTables(tables: Tables) {
  const names = Object.keys(TITLES) as (keyof Tables)[];
  return names
    .filter((name) => name !== "refined" || tables.refined.length > 0)
    .map((name) => {
      const rows = tables[name];
      const keys = filledColumns(rows);
      return {
        title: TITLES[name],
        headings: keys.map(heading),
        alignment: keys.map((key) => (rows.some((row) => typeof row[key] === "number") ? "r" : "l")).join(""),
        rows: rows.map((row) => keys.map((key) => formatCell(key, row[key]))),
      };
    });
}

function heading(key: string): string {
  const words = key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return (words[0].toUpperCase() + words.slice(1)).replace(/ hz$/, " (Hz)").replace("rmse", "RMSE");
}

export function formatCell(key: string, cell: Cell): string {
  if (typeof cell !== "number") return cell ?? "";
  // The paper's figures keep the digits that it printed.
  const decimals = key.startsWith("paper") ? undefined : DECIMALS.find(([end]) => key.endsWith(end))?.[1];
  return decimals === undefined ? String(cell) : cell.toFixed(decimals).replace(/^-(?=[0.]*$)/, "");
}
