import { expect, test } from "vitest";
import { collectSnippets, statedOutput, uncheckedClaims } from "../snippets/collect-snippets.ts";
import { findBrokenLinks } from "./find-broken-links.ts";
import { findMissingOutput } from "./find-missing-output.ts";
import { parsePage } from "./parse-page.ts";

const fenced = (kind, text) => `\`\`\`${kind}\n${text}\n\`\`\`\n`;

test("a continued block joins the snippet above, with its stated output", () => {
  const source = [
    fenced("ts", "const a = 1; // 1\nconsole.log(a); // 1"),
    fenced("ts continued", "console.log(a + 1);"),
    fenced("text output", "2"),
    fenced("js", "0;"),
  ].join("\n");
  const snippets = collectSnippets(parsePage("a.md", source));
  expect(snippets.map(({ blocks }) => blocks.map(({ place }) => place))).toEqual([
    ["a.md:1", "a.md:6"],
    ["a.md:14"],
  ]);
  expect(statedOutput(snippets[0])).toEqual(["1", "2"]);
  expect(uncheckedClaims(snippets[0])).toEqual(["const a = 1; // 1"]);
});

test("a missing file or heading is a broken link, in a table too", () => {
  const source =
    "# `nadir pf` CASE\n[a](#nadir-pf-case) [b](#pf) [c](LICENSE)\n\n| x |\n|---|\n| ![d](no.png) |";
  const page = parsePage("a.md", source);
  expect(findBrokenLinks(page, [page])).toEqual(["#pf", "no.png"]);
});

test.each([
  [["a 1.5", "c"], undefined],
  [["a 1.…"], undefined],
  [["a 1"], "a 1"],
  [["a 1.5", "a 1.5"], "a 1.5"],
  [["c", "b"], "b"],
])("of the stated lines %j, %s is missing", (stated, missing) => {
  expect(findMissingOutput(stated, " a   1.5\nb\nc\n")).toBe(missing);
});
