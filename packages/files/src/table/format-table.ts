import Papa from "papaparse";

/** `undefined` and `null` leave the cell empty. */
export type TableCell = number | string | boolean | null | undefined;

const FORMULA_START = /^(?:\s*[=+\-@]|[\t\r])/;

/** CSV with numbers at full precision. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function formatTable(table: {
  readonly columns: readonly string[];
  readonly rows: readonly ArrayLike<TableCell>[];
}): string {
  const records = [table.columns, ...table.rows.map((row) => Array.from(row))];
  return `${Papa.unparse(records, { newline: "\n", escapeFormulae: FORMULA_START, quotes: holdsSeparator })}\n`;
}

/** A spreadsheet in another locale would split such text, and might find a formula in the second half. */
function holdsSeparator(cell: TableCell): boolean {
  return typeof cell === "string" && /[;\t]/.test(cell);
}
