import { DecimalReader } from "@nadir/files/internal";
import type { Scanner } from "./scanner.ts";

const [TAB, NEWLINE, SPACE, SEMICOLON] = [9, 10, 32, 59];
const decimals = new DecimalReader();
const NUMERAL = /[-+.\deE]+/y;

/**
 * Takes a row of numerals between blanks, with the semicolon and line break that end it. Nearly every row is of this
 * kind. At any other, the scanner stays where it is.
 */
export function readPlainRow(scanner: Scanner): number[] | undefined {
  const { text } = scanner;
  const row: number[] = [];
  let at = scanner.position;
  let code = text.charCodeAt(at);
  while (code !== SEMICOLON && code !== NEWLINE) {
    const start = at;
    let value = decimals.read(text, start);
    at = decimals.end;
    code = text.charCodeAt(at);
    if (Number.isNaN(value) || !endsNumeral(code)) {
      NUMERAL.lastIndex = start;
      if (!NUMERAL.test(text)) return undefined;
      at = NUMERAL.lastIndex;
      code = text.charCodeAt(at);
      value = Number(text.slice(start, at));
      if (Number.isNaN(value) || !endsNumeral(code)) return undefined;
    }
    row.push(value);
    while (code === SPACE || code === TAB) code = text.charCodeAt(++at);
  }
  if (code === SEMICOLON) code = text.charCodeAt(++at);
  if (code === NEWLINE) scanner.line++;
  scanner.position = code === NEWLINE ? at + 1 : at;
  return row;
}

function endsNumeral(code: number): boolean {
  return code === SPACE || code === TAB || code === SEMICOLON || code === NEWLINE;
}
