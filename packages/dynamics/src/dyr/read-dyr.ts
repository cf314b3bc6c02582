import { existsSync } from "node:fs";
import { extname } from "node:path";
import { readInputFile } from "@nadir/files/node";
import type { ModelRecord } from "./model-record.ts";
import { type ParseDyrOptions, parseDyr } from "./parse-dyr.ts";

/** Reads a PSS/E dynamics file from disk. */
export async function readDyr(
  file: string,
  options: Omit<ParseDyrOptions, "file"> = {},
): Promise<ModelRecord[]> {
  return parseDyr(await readInputFile(file), { ...options, file });
}

/** The .dyr file that shares a case's stem, if there is one. */
export function findDyr(caseFile: string): string | undefined {
  const stem = caseFile.slice(0, caseFile.length - extname(caseFile).length);
  return [`${stem}.dyr`, `${stem}.DYR`].find(existsSync);
}
