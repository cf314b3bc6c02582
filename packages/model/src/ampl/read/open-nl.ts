import { decodeText, InputError } from "@nadir/files";
import { BinaryScanner } from "./binary-scanner.ts";
import { HEADER_LINES, type Header, readHeader } from "./read-header.ts";
import { CUT_SHORT, type Scanner } from "./scanner.ts";
import { TextScanner } from "./text-scanner.ts";

const [NEWLINE, BINARY, TEXT] = Array.from("\nbg", (key) => key.charCodeAt(0));
const NOT_NL = 'this is not an .nl file, which begins with "g" (text) or "b" (binary) and a number';

export interface OpenNl {
  readonly header: Header;
  /** Stands at the end of the header. */
  readonly scanner: Scanner;
  /** The last line has no end, so its number may have lost digits. */
  readonly endsAbruptly: boolean;
}

export function openNl(content: string | Uint8Array, file: string | undefined): OpenNl {
  if (typeof content !== "string" && content[0] === BINARY) return openBinary(content, file);
  const text = decodeText(content, { file });
  if (text.trim() === "") throw new InputError({ file, reason: "the file is empty" });
  const scanner = new TextScanner(text, file);
  const key = scanner.key();
  if (key === BINARY) scanner.fail("a binary .nl file must be read as bytes, just as it was written");
  if (key !== TEXT && key !== "G".charCodeAt(0)) scanner.fail(NOT_NL);
  const endsAbruptly = /[\d.]/.test(text[text.length - 1]);
  return { header: readHeader(scanner, text.length), scanner, endsAbruptly };
}

function openBinary(bytes: Uint8Array, file: string | undefined): OpenNl {
  let start = 0;
  for (let line = 1; line <= HEADER_LINES; line++) {
    start = bytes.indexOf(NEWLINE, start) + 1;
    if (start === 0) throw new InputError({ file, line, reason: line === 1 ? NOT_NL : CUT_SHORT });
  }
  const lines = new TextScanner(
    new TextDecoder().decode(bytes.subarray(0, start)).replaceAll("\r", ""),
    file,
  );
  lines.key();
  const header = readHeader(lines, bytes.length);
  const scanner = new BinaryScanner(bytes, { file, start, isLittleEndian: header.isLittleEndian });
  return { header, scanner, endsAbruptly: false };
}
