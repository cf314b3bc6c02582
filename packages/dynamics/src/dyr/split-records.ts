import { InputError } from "@nadir/files";
import { DataRecord, hasSlash, isCommentLine, splitFields } from "@nadir/power/internal";
import { CATALOGUE } from "../models/catalogue.ts";

const END_OF_DATA = /^\s*(?:0|Q|END)\s*(?:\/|$)/i;

export interface SplitRecords {
  /** Each has the line on which it starts. */
  readonly records: readonly DataRecord[];
  /** Whether the last one lacks its slash. */
  readonly endsOpen: boolean;
}

/** A record runs over any number of lines up to a slash, and the rest of that line is a comment. */
export function splitRecords(text: string, file: string | undefined): SplitRecords {
  const records: DataRecord[] = [];
  let pending: string[] = [];
  let firstLine = 0;
  const close = (): void => {
    const fields = splitFields(pending.join(" ")) ?? [];
    while (fields.at(-1) === "") fields.pop();
    if (fields.length > 0) records.push(new DataRecord(fields, file, firstLine));
    pending = [];
  };
  for (const [index, line] of text.split("\n").entries()) {
    if (isCommentLine(line)) continue;
    const fields = splitFields(line);
    if (!fields) throw new InputError({ file, line: index + 1, reason: "a quote is never closed" });
    if (pending.length === 0) {
      if (!fields.some(Boolean) || END_OF_DATA.test(line)) continue;
      firstLine = index + 1;
    } else if (startsRecord(fields)) {
      const reason = `the record has no closing / before the next one starts on line ${index + 1}`;
      throw new InputError({ file, line: firstLine, reason });
    }
    pending.push(line);
    if (hasSlash(line)) close();
  }
  const endsOpen = pending.length > 0;
  close();
  return { records, endsOpen };
}

/** Only a known name is proof, as a user model's data may hold any text. */
function startsRecord(fields: readonly string[]): boolean {
  const name = new DataRecord(fields, undefined, 0).text(1).toUpperCase();
  return name === "USRMDL" || CATALOGUE.has(name);
}
