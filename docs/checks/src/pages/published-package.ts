import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Page } from "./parse-page.ts";
import { ROOT } from "./read-pages.ts";

/** The name of the published package whose README this page is, if it is one. */
export function publishedPackage(page: Page): string | undefined {
  const file = join(ROOT, dirname(page.path), "package.json");
  if (basename(page.path) !== "README.md" || dirname(page.path) === "." || !existsSync(file))
    return undefined;
  const manifest: { name: string; private?: boolean } = JSON.parse(readFileSync(file, "utf8"));
  return manifest.private ? undefined : manifest.name;
}
