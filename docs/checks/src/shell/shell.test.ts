import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { makeReaderFolder } from "../folder/make-reader-folder.ts";
import { scratchFolder } from "../folder/scratch-folder.ts";
import { findMissingOutput } from "../pages/find-missing-output.ts";
import { ROOT, readPages } from "../pages/read-pages.ts";
import { findUsageError, listOptions } from "./ask-command.ts";
import { reasonNotRun } from "./reason-not-run.ts";
import { nadirArguments, shellLines } from "./shell-lines.ts";

const pages = readPages();
const scratch = scratchFolder();

// Each call of the command adds its own listeners to the streams.
process.stdout.setMaxListeners(0);
process.stderr.setMaxListeners(0);

function runLine(text, cwd) {
  const line = text.replace(/^(npx nadir|node \S*nadir\.js)/, "nadir");
  const script = `set -o pipefail; nadir() { "$NODE" "$NADIR" "$@"; }; ${line}`;
  const env = { ...process.env, NODE: process.execPath, NADIR: join(ROOT, "apps/cli/bin/nadir.js") };
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script], { cwd, env, encoding: "utf8" });
  expect(status, `${text}\n${stderr}`).toBe(0);
  return stdout;
}

for (const [index, page] of pages.entries()) {
  const blocks = page.blocks.filter(({ language }) => language === "sh");
  if (blocks.length === 0) continue;

  describe(page.path, () => {
    const folder = join(scratch, String(index));
    beforeAll(() => makeReaderFolder(folder));

    for (const block of blocks) {
      let printed = "";
      test(`${block.place} is valid shell`, () => {
        expect(spawnSync("bash", ["-n"], { input: block.text, encoding: "utf8" }).stderr).toBe("");
      });
      for (const line of shellLines(block)) {
        const reason = reasonNotRun(line);
        const words = nadirArguments(line);
        if (!reason) {
          test(`runs: ${line.text}`, () => {
            printed += runLine(line.text, folder);
          });
        } else if (words) {
          test(`parses, as it ${reason}: ${line.text}`, async () => {
            expect(await findUsageError(words)).toBeUndefined();
          });
        }
      }
      if (block.output) {
        test(`${block.place} prints what it says`, () => {
          expect(findMissingOutput(block.output.split("\n"), printed), printed).toBeUndefined();
        });
      }
    }
  });
}

test.each([
  [["study", "--size", "7k"], "--size"],
  [["scopf", "--formulation", "black-box"], "black-box"],
  [["sample", "--count", "many"], "many"],
  [["studies"], "studies"],
])("the parse check refuses %j", async (words, culprit) => {
  expect(await findUsageError(words)).toContain(culprit);
});

test("the tables of options and the command's help name the same options", async () => {
  const real = await listOptions();
  const optionsIn = (spans) => spans.flatMap((span) => span.match(/(?<![\w-])--[a-z-]+/g) ?? []);
  const mentioned = new Set(optionsIn(pages.flatMap(({ codeSpans }) => codeSpans)));
  const listed = optionsIn(pages.flatMap(({ rowNames }) => rowNames).filter((name) => name.startsWith("--")));
  expect(real).toContain("--max-epochs");
  expect([...real].filter((option) => !mentioned.has(option))).toEqual([]);
  expect(listed.filter((option) => !real.has(option))).toEqual([]);
});
