import { MAX_SIZE } from "../pattern.ts";
import { type ParseOptions, RecordReader } from "./record-reader.ts";

/** Zero-based triplets of the lower triangle, which `analyze` and `factor` take as they are. */
export interface SymmetricMatrix {
  readonly size: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

interface Entries extends SymmetricMatrix {
  readonly lines: Int32Array;
  /** 1 where the file gave the entry above the diagonal. */
  readonly isUpper: Uint8Array;
}

/** The relative difference between mirror entries that is put down to rounding. */
const ASYMMETRY = 1e-14;

/** Reads a symmetric matrix in coordinate format. A `general` file must hold both triangles, and they must agree. */
export function parseMatrix(content: Uint8Array | string, options: ParseOptions = {}): SymmetricMatrix {
  const reader = new RecordReader(content, "coordinate", options);
  const entries = readEntries(reader);
  const { size, rows, columns, values, isUpper } = entries;
  const isGeneral = reader.symmetry === "general";
  if (isGeneral || isUpper.includes(1)) checkMirrors(reader, entries);
  const isKept = (_: number, at: number) => !(isGeneral && isUpper[at]);
  return { size, rows: rows.filter(isKept), columns: columns.filter(isKept), values: values.filter(isKept) };
}

function readEntries(reader: RecordReader): Entries {
  const [height, width, declared] = reader.record(["rows", "columns", "entries"]);
  const size = reader.whole(height, "row count", 0, MAX_SIZE);
  if (reader.whole(width, "column count", 0, MAX_SIZE) !== size) {
    reader.fail(`the matrix is ${size} by ${Number(width)}, not square`);
  }
  const count = reader.whole(declared, "entry count", 0, MAX_SIZE);
  reader.expectRoomFor(count);
  const rows = new Int32Array(count);
  const columns = new Int32Array(count);
  const values = new Float64Array(count).fill(1);
  const lines = new Int32Array(count);
  const isUpper = new Uint8Array(count);
  const names = reader.field === "pattern" ? ["row", "column"] : ["row", "column", "value"];
  for (let at = 0; at < count; at++) {
    const words = reader.record(names);
    const row = reader.whole(words[0], "row", 1, size) - 1;
    const column = reader.whole(words[1], "column", 1, size) - 1;
    rows[at] = Math.max(row, column);
    columns[at] = Math.min(row, column);
    if (words.length > 2) values[at] = reader.real(words[2]);
    lines[at] = reader.line;
    isUpper[at] = Number(row < column);
  }
  reader.expectEnd(count);
  return { size, rows, columns, values, lines, isUpper };
}

/** Compares what each place holds below the diagonal with what its mirror image holds above. */
function checkMirrors(reader: RecordReader, { rows, columns, values, lines, isUpper }: Entries): void {
  const compare = (first: number, second: number) =>
    rows[first] - rows[second] || columns[first] - columns[second];
  const order = rows.map((_, at) => at).sort(compare);
  for (let next = 0; next < order.length; ) {
    const first = order[next];
    const sums: (number | undefined)[] = [undefined, undefined];
    for (; next < order.length && compare(first, order[next]) === 0; next++) {
      const side = isUpper[order[next]];
      sums[side] = (sums[side] ?? 0) + values[order[next]];
    }
    if (rows[first] === columns[first]) continue;
    const reason = describeConflict(reader.symmetry, sums[0], sums[1]);
    if (reason === undefined) continue;
    const [row, column] = [rows[first] + 1, columns[first] + 1];
    reader.fail(`entries (${row}, ${column}) and (${column}, ${row}) ${reason}`, lines[order[next - 1]]);
  }
}

function describeConflict(symmetry: string, below?: number, above?: number): string | undefined {
  if (symmetry === "symmetric") {
    const hasBoth = below !== undefined && above !== undefined;
    return hasBoth ? 'are both given; a file with both triangles must say "general"' : undefined;
  }
  if (Math.abs((below ?? 0) - (above ?? 0)) <= ASYMMETRY * Math.abs(below ?? 0)) return undefined;
  return below === undefined || above === undefined
    ? 'are not both given; a file with one triangle must say "symmetric"'
    : `are ${below} and ${above}, so the matrix is not symmetric`;
}
