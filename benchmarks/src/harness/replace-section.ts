import type { Benchmark } from "./benchmark.ts";

/** The page with new text between a benchmark's two marks. A page without them gains a section at its end. */
export function replaceSection(
  page: string,
  { name, title }: Pick<Benchmark, "name" | "title">,
  text: string,
): string {
  const [begin, end] = [`<!-- begin ${name} -->`, `<!-- end ${name} -->`];
  const section = `${begin}\n\n${text}\n\n${end}`;
  const [from, to] = [page.indexOf(begin), page.indexOf(end)];
  if (from < 0 && to < 0) return `${page.trimEnd()}\n\n## ${title}\n\n${section}\n`;
  if (from < 0 || to < from || from !== page.lastIndexOf(begin) || to !== page.lastIndexOf(end)) {
    throw new Error(`The page must have one ${begin} and, after it, one ${end}`);
  }
  return page.slice(0, from) + section + page.slice(to + end.length);
}
