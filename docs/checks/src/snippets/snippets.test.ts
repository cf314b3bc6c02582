import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { captureOutput } from "../folder/capture-output.ts";
import { makeReaderFolder } from "../folder/make-reader-folder.ts";
import { scratchFolder } from "../folder/scratch-folder.ts";
import { findMissingOutput } from "../pages/find-missing-output.ts";
import { publishedPackage } from "../pages/published-package.ts";
import { ROOT, readPages } from "../pages/read-pages.ts";
import { collectSnippets, quotedFile, statedOutput, uncheckedClaims } from "./collect-snippets.ts";
import { compileSnippets } from "./compile-snippets.ts";

const pages = readPages();
const snippets = pages.flatMap(collectSnippets);
const scratch = scratchFolder();
const { modules, errors } = compileSnippets(snippets, scratch);

test("every snippet compiles as strict TypeScript", () => {
  expect(snippets.length).toBeGreaterThan(20);
  expect(errors).toBe("");
});

test("every value in a comment is printed", () => {
  expect(snippets.flatMap(uncheckedClaims)).toEqual([]);
});

for (const [index, snippet] of snippets.entries()) {
  test(`${snippet.blocks[0].place} runs and prints what it says`, async () => {
    const folder = join(scratch, `run-${index}`);
    const opensPackage = publishedPackage(snippet.page) && snippets[index - 1]?.page !== snippet.page;
    if (opensPackage) mkdirSync(folder);
    else await makeReaderFolder(folder);
    const home = process.cwd();
    process.chdir(folder);
    onTestFinished(() => process.chdir(home));

    const printed = await captureOutput(() => import(pathToFileURL(modules.get(snippet)).href));
    expect(findMissingOutput(statedOutput(snippet), printed), printed).toBeUndefined();
  });
}

for (const block of pages.flatMap(({ blocks }) => blocks).filter(quotedFile)) {
  test(`${block.place} quotes ${quotedFile(block)}`, () => {
    const source = readFileSync(join(ROOT, quotedFile(block)), "utf8");
    expect(findMissingOutput(block.text.split("\n"), source)).toBeUndefined();
  });
}
