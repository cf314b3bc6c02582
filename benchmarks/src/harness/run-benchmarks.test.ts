import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ALL_BENCHMARKS } from "../benchmarks/all-benchmarks.ts";
import { Skipped } from "./benchmark.ts";
import { packagePath } from "./paths.ts";
import { readPlan } from "./read-plan.ts";
import { runBenchmarks } from "./run-benchmarks.ts";

const PAGE = "Before.\n\n<!-- begin one -->\n\nOld.\n\n<!-- end one -->\n\nAfter.\n";
const report = { sections: ["Costs $& more.", { header: ["x"], rows: [["1"]] }], data: {} };
const benchmark = (name, run = async () => report) => ({ name, title: name, packages: [`@a/${name}`], run });

async function bench(benchmarks, words = [], text = PAGE) {
  const folder = mkdtempSync(join(tmpdir(), "nadir-bench-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const page = join(folder, "page.md");
  writeFileSync(page, text);
  const printed = [];
  const destinations = { page, resultsFolder: folder, print: (line) => printed.push(line) };
  const endings = await runBenchmarks(readPlan(words, benchmarks), destinations);
  return { endings, printed: printed.join("\n"), page: readFileSync(page, "utf8") };
}

test("rewrites only its own section, and does so again without a change", async () => {
  const { endings, page } = await bench([benchmark("one")]);
  expect(endings).toEqual(["recorded"]);
  expect(page.replace(/Machine: .*\n\n/, "")).toBe(
    PAGE.replace("Old.", () => "Costs $& more.\n\n| x |\n|---|\n| 1 |"),
  );
  expect((await bench([benchmark("one")], [], page)).page).toBe(page);
});

test.each([
  ["skipped", () => Promise.reject(new Skipped("Run: apt-get install x")), "Run: apt-get install x"],
  ["failed", () => Promise.reject(new Error("it crashed")), "it crashed"],
  ["failed", async () => ({ ...report, faults: ["2 is not 3"] }), "2 is not 3"],
])("leaves the section of a %s run alone, and goes on to add the next", async (ending, run, reason) => {
  const { endings, page, printed } = await bench([benchmark("one", run), benchmark("two")]);
  expect(endings).toEqual([ending, "recorded"]);
  expect(page).toContain(`${PAGE}\n## two\n\n<!-- begin two -->`);
  expect(printed).toContain(reason);
});

test.each(["--cases=a", "--no-record"])("leaves the page alone with %s", async (flag) => {
  expect(await bench([benchmark("one")], [flag])).toMatchObject({ endings: ["measured"], page: PAGE });
});

test.each([PAGE.replace("begin", "start"), PAGE.replace("end one", ""), PAGE + PAGE])(
  "leaves a page with damaged marks alone %#",
  async (page) => {
    expect(await bench([benchmark("one")], [], page)).toMatchObject({ endings: ["failed"], page });
  },
);

test("selects by package and by name, each once", () => {
  const all = [benchmark("one"), benchmark("two")];
  const names = (line) => readPlan(line.split(" "), all).benchmarks.map(({ name }) => name);
  expect(names("--package @a/two -- --runs 3")).toEqual(["two"]);
  expect(names("--package @a/none")).toEqual([]);
  expect(names("two one two")).toEqual(["two", "one"]);
  expect(() => names("--package @a/two one")).toThrow('no benchmark "one" of @a/two');
});

test("the page has a section for each benchmark, and for no other", () => {
  const page = readFileSync(packagePath("../docs/benchmarks.md"), "utf8");
  const marked = page.match(/(?<=<!-- begin )\S+/g);
  expect(marked.sort()).toEqual(ALL_BENCHMARKS.map(({ name }) => name).sort());
});
