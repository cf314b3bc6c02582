import type { Block, Page } from "../pages/parse-page.ts";

/** A program: a block, and the `continued` blocks after it. */
export interface Snippet {
  readonly page: Page;
  readonly blocks: Block[];
}

export function isScript(block: Block): boolean {
  return block.language === "ts" || block.language === "js";
}

/** The source file that a block marked `from=PATH` quotes. */
export function quotedFile(block: Block): string | undefined {
  return block.marks.find((mark) => mark.startsWith("from="))?.slice("from=".length);
}

export function collectSnippets(page: Page): Snippet[] {
  const snippets: Snippet[] = [];
  for (const block of page.blocks.filter((block) => isScript(block) && !quotedFile(block))) {
    const previous = snippets.at(-1);
    if (previous && block.marks.includes("continued")) previous.blocks.push(block);
    else snippets.push({ page, blocks: [block] });
  }
  return snippets;
}

export function sourceOf(snippet: Snippet): string {
  return snippet.blocks.map(({ text }) => `${text}\n`).join("");
}

/** What the comments after `console.log` calls, and the output blocks, say is printed. */
export function statedOutput(snippet: Snippet): string[] {
  return snippet.blocks.flatMap(({ text, output }) => [
    ...[...text.matchAll(/console\.log\(.*\); \/\/ (.*)$/gm)].map(([, stated]) => stated),
    ...(output?.split("\n") ?? []),
  ]);
}

/** Lines whose comment looks like a value, but which print nothing to hold it to. */
export function uncheckedClaims(snippet: Snippet): string[] {
  return sourceOf(snippet)
    .split("\n")
    .filter((line) => /; \/\/ (about |[-\d[{])/.test(line) && !line.includes("console.log("));
}
