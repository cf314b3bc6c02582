import { InputError } from "@nadir/files";
import type { Table } from "@nadir/files/table";
import type { TrainingData } from "@nadir/nn";

export interface NamedTrainingData extends TrainingData {
  readonly inputNames: readonly string[];
  readonly outputNames: readonly string[];
}

/** With fewer, a fifth of the rows is less than one row. */
const MIN_ROWS = 5;
/** Leaves room for the folded scaling within float32, which ends near 3e38. */
const MAX_MAGNITUDE = 1e30;
const LISTED_NAMES = 6;

/**
 * The columns whose names start with `prefix` are the targets, and the others are the inputs. Letter case counts
 * only if some name has the prefix as it is spelled.
 */
export function splitTable(
  { columns, rows }: Table,
  options: { readonly prefix: string; readonly file: string; onWarning(warning: string): void },
): NamedTrainingData {
  const { file } = options;
  const prefix = options.prefix.normalize();
  const indices = [...columns.keys()];
  const exact = indices.filter((index) => columns[index].startsWith(prefix));
  const alike = indices.filter((index) => columns[index].toLowerCase().startsWith(prefix.toLowerCase()));
  const outputs = exact.length > 0 ? exact : alike;
  const isOutput = new Set(outputs);
  const inputs = indices.filter((index) => !isOutput.has(index));
  const doubtful = alike.find((index) => !isOutput.has(index));
  if (doubtful !== undefined)
    options.onWarning(
      `${file}: "${columns[doubtful]}" is taken as an input, as only other columns start with "${prefix}" in that letter case`,
    );
  if (outputs.length === 0) {
    const last = `${columns.length > LISTED_NAMES ? "…, " : ""}${columns.slice(-LISTED_NAMES).join(", ")}`;
    throw new InputError({
      file,
      reason: `no column starts with "${prefix}" (--outputs); the columns are ${last}`,
    });
  }
  if (inputs.length === 0) {
    throw new InputError({
      file,
      reason: `every column starts with "${prefix}" (--outputs), which leaves no inputs`,
    });
  }
  if (rows.length < MIN_ROWS) {
    throw new InputError({ file, reason: `training needs at least ${MIN_ROWS} rows, not ${rows.length}` });
  }
  rows.forEach((row, index) => {
    const column = row.findIndex((value) => Math.abs(value) > MAX_MAGNITUDE);
    if (column < 0) return;
    const place = `data row ${index + 1}, column "${columns[column]}"`;
    throw new InputError({
      file,
      place,
      reason: `${row[column]} is beyond ±${MAX_MAGNITUDE}, too large for a float32 network`,
    });
  });
  const select = (chosen: number[]) => rows.map((row) => chosen.map((index) => row[index]));
  return {
    inputs: select(inputs),
    targets: select(outputs),
    inputNames: inputs.map((index) => columns[index]),
    outputNames: outputs.map((index) => columns[index]),
  };
}
