import type { Scanner } from "./scanner.ts";

/** A whole row of digits, signs, points and exponents. */
const PLAIN_ROW = /[-+.\deE \t]+(?=[;\n])/y;
const BLANKS = /[ \t]+/;
const ENDS_ENTRY = /(?=[\s,;\]}%#]|\.\.\.|$)/y;

/** Reads the rows of a matrix or cell array, from after its opening bracket to after `closer`. */
export function readRows<Entry>(
  scanner: Scanner,
  closer: string,
  readEntry: () => Entry,
): { rows: (Entry | number)[][]; lines: number[] } {
  const firstLine = scanner.line;
  const rows: (Entry | number)[][] = [];
  const lines: number[] = [];
  while (!scanner.accept(closer)) {
    if (scanner.accept(";") || scanner.accept("\n")) continue;
    if (scanner.peek() === "") scanner.fail(`the file ends before the "${closer}" of this table`, firstLine);
    const { line } = scanner;
    const row = readPlainRow(scanner) ?? readRow(scanner, closer, readEntry);
    if (rows.length > 0 && row.length !== rows[0].length)
      scanner.fail(`this row has ${row.length} entries, but the table's first has ${rows[0].length}`, line);
    rows.push(row);
    lines.push(line);
  }
  return { rows, lines };
}

/** Nearly every row is of this kind, and the engine's own string routines are fast before any warm-up. */
function readPlainRow(scanner: Scanner): number[] | undefined {
  const start = scanner.position;
  const row = scanner.match(PLAIN_ROW)?.trimEnd().split(BLANKS).map(Number);
  if (row && !row.includes(Number.NaN)) return row;
  scanner.position = start;
  return undefined;
}

function readRow<Entry>(scanner: Scanner, closer: string, readEntry: () => Entry): Entry[] {
  const row: Entry[] = [];
  do {
    row.push(readEntry());
    if (scanner.match(ENDS_ENTRY) === undefined) scanner.unexpected("a space or comma after an entry");
    scanner.accept(",");
  } while (!["", ";", "\n", closer].includes(scanner.peek()));
  return row;
}
