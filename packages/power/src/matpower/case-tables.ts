import { InputError } from "@nadir/files";
import { COLUMNS } from "./columns.ts";
import { columnCount, isMatrix, type Value } from "./matlab/value.ts";

export interface Table {
  readonly rows: readonly (readonly number[])[];
  fail(row: number, reason: string): never;
}

/** Each table's column names, and how many of them a file must give. */
const LAYOUTS = {
  bus: { columns: COLUMNS.bus, least: 13 },
  gen: { columns: COLUMNS.gen, least: 10 },
  branch: { columns: COLUMNS.branch, least: 11 },
  dcline: { columns: COLUMNS.dcline, least: 17 },
  gencost: { columns: COLUMNS.cost, least: 4 },
  dclinecost: { columns: COLUMNS.cost, least: 4 },
};
const UPPER_LIMIT = /^(?:[PQV]MAX[FT]?|ANGMAX|RATE_.|RAMP_.*)$/;
const LOWER_LIMIT = /^(?:[PQV]MIN[FT]?|ANGMIN)$/;
const UNUSED = /^(?:MBASE|MU_.*|LAM_.)$/;

/** The fields of a case, checked for their shape as they are taken. */
export class CaseTables {
  readonly #fields: ReadonlyMap<string, Value>;
  readonly #file: string | undefined;

  constructor(fields: ReadonlyMap<string, Value>, file: string | undefined) {
    this.#fields = fields;
    this.#file = file;
  }

  fail(reason: string): never {
    throw new InputError({ file: this.#file, reason });
  }

  /** A table that is absent has no rows. Only a limit may be infinite. */
  table(name: keyof typeof LAYOUTS): Table {
    const matrix = this.#fields.get(name) ?? { kind: "matrix", rows: [] };
    if (!isMatrix(matrix)) return this.fail(`${name} must be a table of numbers`);
    const fail = (row: number, reason: string): never => {
      throw new InputError({
        file: this.#file,
        line: matrix.lines?.[row],
        place: `${name} row ${row + 1}`,
        reason,
      });
    };
    const { rows } = matrix;
    const { columns, least } = LAYOUTS[name];
    if (rows.length > 0 && columnCount(matrix) < least)
      fail(0, `it has ${columnCount(matrix)} columns and needs ${least}`);
    rows.forEach((entries, row) => {
      if (entries.every(Number.isFinite)) return;
      for (const [column, entry] of entries.entries()) {
        const title = columns[column] ?? `column ${column + 1}`;
        const isOpenLimit = !Number.isNaN(entry) && (entry > 0 ? UPPER_LIMIT : LOWER_LIMIT).test(title);
        if (!Number.isFinite(entry) && !isOpenLimit && !UNUSED.test(title)) fail(row, `${title} is ${entry}`);
      }
    });
    return { rows, fail };
  }

  /** The text that a field gives for each row of a table, or none. */
  names(field: string, count: number): string[] {
    const cells = this.#fields.get(field);
    if (cells === undefined) return [];
    if (typeof cells !== "object") return this.fail(`${field} must be a cell array`);
    const names = cells.rows.length === count ? cells.rows.map((row) => row[0]) : cells.rows.flat();
    if (names.length !== count) this.fail(`${field} has ${names.length} names for ${count} rows`);
    return names.map((name) => String(name).trim());
  }
}
