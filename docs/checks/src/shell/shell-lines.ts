import { parse } from "shell-quote";
import type { Block } from "../pages/parse-page.ts";

export interface ShellLine {
  readonly text: string;
  /** The words up to the first redirection, pipe or comment. */
  readonly words: readonly string[];
}

export function shellLines(block: Block): ShellLine[] {
  return block.text
    .replaceAll("\\\n", " ")
    .split("\n")
    .map((text) => ({ text, words: leadingWords(text) }))
    .filter(({ words }) => words.length > 0);
}

/** The arguments that a line gives to the `nadir` command, however it names it. */
export function nadirArguments({ words }: ShellLine): string[] | undefined {
  const at = words.findIndex((word) => word === "nadir" || word.endsWith("/nadir.js"));
  const isCalled = at === 0 || (at === 1 && ["npx", "node"].includes(words[0]));
  return isCalled ? words.slice(at + 1) : undefined;
}

function leadingWords(text: string): string[] {
  const entries = parse(text);
  const end = entries.findIndex((entry) => typeof entry !== "string");
  return entries.slice(0, end < 0 ? undefined : end).map(String);
}
