import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { Skipped } from "./benchmark.ts";

/** A path from the root of this package. */
export function packagePath(...parts: string[]): string {
  return resolve(fileURLToPath(new URL("../..", import.meta.url)), ...parts);
}

/** A file in the folder of outside data. */
export function dataPath(relativePath: string): string {
  const path = resolve(process.env.NADIR_DATA ?? "", relativePath);
  if (process.env.NADIR_DATA && existsSync(path)) return path;
  throw new Skipped(`it needs ${relativePath}. Run: export NADIR_DATA=/folder/that/holds/it`);
}
