export { formatTable, type TableCell } from "./table/format-table.ts";
export { parseTable, type Table } from "./table/parse-table.ts";
