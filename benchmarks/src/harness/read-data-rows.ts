import { readFileSync } from "node:fs";
import { dataPath } from "./paths.ts";

/** The rows, below the header, of a table of plain comma-separated fields in the folder of outside data. */
export function readDataRows(relativePath: string): string[][] {
  const lines = readFileSync(dataPath(relativePath), "utf8").trim().split(/\r?\n/);
  return lines.slice(1).map((line) => line.split(","));
}
