import type { ParseOptions } from "@nadir/files";
import { quote, WarningTally } from "@nadir/files/internal";
import { type CsvRecord, Sheet } from "@nadir/files/internal/table";
import type { Grid } from "@nadir/power";
import { UnitFinder } from "@nadir/power/internal";
import type { StatedDispatch } from "./stated-dispatch.ts";

/** Headings in lower case, with nothing but their letters. */
const HEADINGS = {
  bus: /^bus(?:number|num|no)?$/,
  name: /^(?:bus)?name$/,
  id: /^(?:id|unit|unitid|genid)$/,
  mw: /^(?:mw|(?:p|pg|pgen|output)(?:mw)?)$/,
  mvar: /^(?:mvar|(?:q|qg|qgen)(?:mvar)?)$/,
  vm: /^(?:vm|v|voltage)(?:pu)?$/,
  table: /^table$/,
  from: /^from$/,
  to: /^to$/,
  contingency: /^contingency$/,
  status: /^status$/,
};
const LIMITS = /min|max/i;

/**
 * The operating point in a table with a row for each unit, or in a whole result as CSV, whose column `table`
 * says what each row is. Undefined if the text is neither.
 */
export function readUnitTable(text: string, grid: Grid, options: ParseOptions): StatedDispatch | undefined {
  const isHeader = (cells: readonly string[]): boolean =>
    columnsOf(cells, "mw").length > 0 && columnsOf(cells, "bus").length + columnsOf(cells, "name").length > 0;
  const sheet = Sheet.find(text, { file: options.file, isHeader });
  if (!sheet) return undefined;
  const { header } = sheet;
  const isResult = columnsOf(header.cells, "table").length > 0;
  const used = new Set<number | undefined>();
  const column = (role: keyof typeof HEADINGS): number | undefined => {
    const all = columnsOf(header.cells, role);
    // A result has "id" for a unit, and "unit" for what a limit is measured in.
    const exact = all.filter((position) => header.cells[position].toLowerCase() === role);
    const [first, second] = exact.length === 1 ? exact : all;
    if (second !== undefined)
      sheet.fail(header, second, `it means the same as ${quote(header.cells[first])}`);
    used.add(first);
    return first;
  };
  const [bus, id, mvar, vm, table] = (["bus", "id", "mvar", "vm", "table"] as const).map(column);
  const mw = column("mw") ?? 0;
  const place = bus ?? column("name") ?? 0;
  const rowsOf = (...names: string[]): CsvRecord[] =>
    sheet.rows.filter((row) => names.includes(sheet.text(row, table)));
  const optional = (row: CsvRecord, position: number | undefined): number | undefined =>
    position === undefined || sheet.text(row, position) === "" ? undefined : sheet.number(row, position);

  const finder = new UnitFinder(grid);
  const buses: StatedDispatch["buses"][number][] = [];
  const noteVoltage = (row: CsvRecord, number: number): void => {
    const voltage = optional(row, vm);
    if (voltage !== undefined) buses.push({ bus: number, vm: voltage });
  };
  const units = rowsOf(isResult ? "dispatch" : "").map((row) => {
    const candidates = finder.atBus(sheet.text(row, place), (reason) => sheet.fail(row, place, reason));
    const fail = (reason: string): never => sheet.fail(row, id, reason);
    const stated = sheet.text(row, id);
    if (stated === "" && candidates.length > 1)
      fail(`bus ${candidates[0].bus} has several units, so the row needs an id`);
    const unit = stated === "" ? candidates[0] : finder.requireId(candidates, stated, fail);
    noteVoltage(row, unit.bus);
    return { bus: unit.bus, id: unit.id, mw: sheet.number(row, mw), mvar: optional(row, mvar) };
  });
  for (const row of rowsOf("voltages", "buses")) noteVoltage(row, sheet.number(row, place));
  const shed = rowsOf("shed")
    .filter((row) => sheet.text(row, column("contingency")) === "")
    .map((row) => ({ bus: sheet.number(row, place), mw: sheet.number(row, mw) }));
  const transfers = rowsOf("transfers").map((row) => ({
    from: sheet.number(row, column("from") ?? 0),
    to: sheet.number(row, column("to") ?? 0),
    id: sheet.text(row, id),
    mw: sheet.number(row, mw),
  }));
  const shunts = rowsOf("shunts")
    .filter((row) => sheet.text(row, column("contingency")) === "")
    .map((row) => ({
      bus: sheet.number(row, place),
      id: sheet.text(row, id),
      mvar: sheet.number(row, mvar ?? 0),
    }));
  const status = rowsOf("result").map((row) => sheet.text(row, column("status")))[0] ?? "";
  sheet.rejectAmbiguity();

  const warnings = new WarningTally();
  for (const [position, heading] of header.cells.entries()) {
    const isKnown =
      isResult || used.has(position) || heading === "" || LIMITS.test(heading) || /name/i.test(heading);
    if (!isKnown && sheet.holdsNumbers(position))
      warnings.add("columns that are not understood are left out", quote(heading));
  }
  warnings.report(options);
  return { units, buses, shed, transfers, shunts, status };
}

function columnsOf(cells: readonly string[], role: keyof typeof HEADINGS): number[] {
  return [...cells.keys()].filter((position) =>
    HEADINGS[role].test(cells[position].toLowerCase().replace(/[^a-z\d]/g, "")),
  );
}
