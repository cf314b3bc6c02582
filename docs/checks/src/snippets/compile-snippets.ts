import { spawnSync } from "node:child_process";
import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../pages/read-pages.ts";
import { type Snippet, sourceOf } from "./collect-snippets.ts";

const COMPILER_OPTIONS = {
  strict: true,
  noUnusedLocals: true,
  checkJs: true,
  target: "es2023",
  module: "nodenext",
  types: ["node"],
  skipLibCheck: true,
  rootDir: ".",
  outDir: "out",
};

export interface Compiled {
  /** The JavaScript module of each snippet. */
  readonly modules: ReadonlyMap<Snippet, string>;
  /** The compiler's messages, with the places in the pages. */
  readonly errors: string;
}

/** Compiles all snippets in one run, in a folder that sees the built packages as an application would. */
export function compileSnippets(snippets: readonly Snippet[], folder: string): Compiled {
  const files = snippets.map((snippet, index) => {
    const file = `snippet-${index}.m${snippet.blocks[0].language}`;
    writeFileSync(join(folder, file), sourceOf(snippet));
    return file;
  });
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions: COMPILER_OPTIONS, files }));
  symlinkSync(join(ROOT, "docs/checks/node_modules"), join(folder, "node_modules"), "junction");

  const compiler = join(ROOT, "node_modules/typescript/bin/tsc");
  const run = spawnSync(process.execPath, [compiler, "--pretty", "false"], { cwd: folder, encoding: "utf8" });
  const messages = `${run.stdout}${run.stderr}` || `the compiler exited with ${run.status}`;
  const locate = (_match: string, index: string, line: string): string =>
    placeOf(snippets[Number(index)], Number(line));
  return {
    modules: new Map(snippets.map((snippet, index) => [snippet, join(folder, `out/snippet-${index}.mjs`)])),
    errors: run.status === 0 ? "" : messages.replace(/snippet-(\d+)\.m[jt]s\((\d+),\d+\)/g, locate),
  };
}

function placeOf(snippet: Snippet, line: number): string {
  let rest = line;
  for (const { place, text } of snippet.blocks) {
    const length = text.split("\n").length;
    if (rest <= length) return place.replace(/\d+$/, (fence) => String(Number(fence) + rest));
    rest -= length;
  }
  return snippet.blocks[0].place;
}
