import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { type Page, parsePage } from "./parse-page.ts";

export const ROOT = fileURLToPath(new URL("../../../..", import.meta.url));

const MADE_FOLDERS = new Set(["node_modules", "dist"]);

/** Every Markdown file of the repository, outside hidden and built folders. */
export function readPages(folder = "."): Page[] {
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (entry.name.startsWith(".") || MADE_FOLDERS.has(entry.name)) return [];
    if (entry.isDirectory()) return readPages(path);
    return path.endsWith(".md") ? [parsePage(path, readFileSync(join(ROOT, path), "utf8"))] : [];
  });
}
