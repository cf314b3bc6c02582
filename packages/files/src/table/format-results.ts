import { formatTable, type TableCell } from "./format-table.ts";

type Row = Map<string, TableCell>;

/**
 * One row for the report's single values, then one for each member of its lists. The column `table` names the
 * list, and `parent` counts off the row that holds a list inside a list.
 */
export function formatResults(report: object): string {
  const rows: Row[] = [];
  const addRow = (table: string, value: unknown, parent?: number): void => {
    const row: Row = new Map([["table", table]]);
    if (parent !== undefined) row.set("parent", parent);
    const number = rows.push(row);
    const visit = (path: string, entry: unknown): void => {
      if (Array.isArray(entry)) {
        for (const member of entry)
          if (number === 1) addRow(path, member);
          else addRow(path === "" ? table : `${table}.${path}`, member, number);
      } else if (typeof entry === "object" && entry !== null) {
        for (const [key, field] of Object.entries(entry)) visit(path === "" ? key : `${path}.${key}`, field);
      } else if (entry !== undefined) {
        // As in JSON, a number that is not finite has no value.
        const isOpen = typeof entry === "number" && !Number.isFinite(entry);
        row.set(path || "value", isOpen ? undefined : (entry as TableCell));
      }
    };
    visit("", value);
  };
  addRow("result", report);
  const columns = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  return formatTable({ columns, rows: rows.map((row) => columns.map((column) => row.get(column))) });
}
