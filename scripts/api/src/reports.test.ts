import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { extractReports } from "./extract-reports.ts";
import { publishedPackages } from "./published-packages.ts";

function samplePackage(declarations) {
  const folder = mkdtempSync(join(tmpdir(), "nadir-sample-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "package.json"), '{ "name": "sample" }');
  writeFileSync(join(folder, "index.d.ts"), `${declarations}\nexport {};`);
  return { name: "sample", folder, subpaths: { ".": join(folder, "index.d.ts") } };
}

const samples = [
  "/** Sizes. */\nexport interface Box {\nwidth: number;\nheight: number;\n}",
  "/** Its sizes. */\nexport interface Box {\n/** Up. */\nheight: number;\nwidth: number;\n}",
  "/** Sizes. */\nexport interface Box {\nwidth: number;\nheight?: number;\n}",
  "interface Options { depth: number }\nexport declare function pack(options: Options): void;",
].map(samplePackage);
const packages = publishedPackages(fileURLToPath(new URL("../../..", import.meta.url)));
// One compilation serves all, as starting the compiler takes seconds.
const [original, reworded, changed, faulty, ...reports] = extractReports([...samples, ...packages]);

test("a report changes with a member's type, and not with comments or order", () => {
  expect(reworded).toEqual(original);
  expect(changed.text).not.toBe(original.text);
});

test("a type that is not exported, and an export with no comment, are faults", () => {
  expect(faulty.faults).toEqual([
    "Options is in a signature, but is not exported",
    "pack has no doc comment",
  ]);
});

describe.each(packages.map((published, at) => ({ ...published, ...reports[at] })))(
  "$name",
  ({ folder, text, faults }) => {
    test("matches its report; after an intended change, run `pnpm api`", async () => {
      await expect(text).toMatchFileSnapshot(`../reports/${basename(folder)}.txt`);
    });

    test("documents every export, and exports every type that they use", () => {
      expect(faults).toEqual([]);
    });
  },
);
