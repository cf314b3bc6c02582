import { existsSync } from "node:fs";
import { extname } from "node:path";
import { readInputFile } from "@nadir/files/node";
import type { ModelRecord } from "./model-record.ts";
import { type ParseDyrOptions, parseDyr } from "./parse-dyr.ts";

export async function readDyr(
  path: string,
  options: Omit<ParseDyrOptions, "file"> = {},
): Promise<ModelRecord[]> {
  return parseDyr(await readInputFile(path), { ...options, file: path });
}

/** The .dyr file that shares a case's stem, if there is one. */
export function findDyr(casePath: string): string | undefined {
  const stem = casePath.slice(0, casePath.length - extname(casePath).length);
  return [`${stem}.dyr`, `${stem}.DYR`].find(existsSync);
}
