import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import type { Page } from "./parse-page.ts";
import { ROOT } from "./read-pages.ts";

export function isRelative(link: string): boolean {
  return !/^[a-z]+:/i.test(link);
}

/** The path from the repository's root that a relative link names. */
export function targetOf(page: Page, link: string): string {
  const [path] = link.split("#");
  return path === "" ? page.path : posix.join(posix.dirname(page.path), decodeURI(path));
}

/** The relative links that lead to no file or heading. A folder stands for its README. */
export function findBrokenLinks(page: Page, pages: readonly Page[]): string[] {
  return page.links.filter(isRelative).filter((link) => {
    const target = targetOf(page, link);
    const anchor = link.split("#").at(1);
    if (anchor === undefined) return !existsSync(join(ROOT, target));
    const linked = pages.find(({ path }) => path === target || path === posix.join(target, "README.md"));
    return !linked?.anchors.includes(anchor);
  });
}
