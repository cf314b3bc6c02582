import { InputError } from "./input-error.ts";
import type { ParseOptions } from "./parse-options.ts";

/** JavaScript engines cap a string near 512 MiB. */
const MAX_TEXT_BYTES = 500 * 2 ** 20;
const SNIFFED_BYTES = 512;

/**
 * Turns a text file into a string with `\n` line ends and no byte-order mark.
 * It reads UTF-8, UTF-16 with or without a mark, and otherwise Windows-1252.
 */
export function decodeText(content: Uint8Array | string, { file }: Pick<ParseOptions, "file"> = {}): string {
  const text = typeof content === "string" ? content : decodeBytes(content, file);
  // A trailing Ctrl-Z is the DOS end-of-file mark.
  const end = text.trimEnd().endsWith("\x1a") ? text.lastIndexOf("\x1a") : text.length;
  const body = text.slice(text.startsWith("\ufeff") ? 1 : 0, end);
  if (body.includes("\0")) throw new InputError({ file, reason: "this is binary data, not a text file" });
  return body.includes("\r") ? body.replace(/\r{0,2}\n|\r/g, "\n") : body;
}

function decodeBytes(bytes: Uint8Array, file: string | undefined): string {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new InputError({ file, reason: `a text file may hold at most ${MAX_TEXT_BYTES / 2 ** 20} MiB` });
  }
  const wideEncoding = detectUtf16(bytes);
  if (wideEncoding) return new TextDecoder(wideEncoding).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    // Streaming avoids a shortcut in Node 20 and 22 that decodes Windows-1252 as Latin-1.
    return new TextDecoder("windows-1252").decode(bytes.subarray(hasUtf8Mark ? 3 : 0), { stream: true });
  }
}

function detectUtf16(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, mostly-ASCII UTF-16 has a zero in one half of most byte pairs.
  const pairs = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let zeroFirst = 0;
  let zeroSecond = 0;
  for (let pair = 0; pair < pairs; pair++) {
    if (bytes[2 * pair] === 0) zeroFirst++;
    if (bytes[2 * pair + 1] === 0) zeroSecond++;
  }
  if (2 * zeroSecond > pairs && 8 * zeroFirst < pairs) return "utf-16le";
  if (2 * zeroFirst > pairs && 8 * zeroSecond < pairs) return "utf-16be";
  return undefined;
}
