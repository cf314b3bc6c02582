import { mkdir, mkdtemp, readFile, rm } from "node:fs/promises";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { writeFileAtomically } from "@nadir/files/node";
import { type Benchmark, type Report, type RunOptions, Skipped } from "./benchmark.ts";
import { formatMarkdown } from "./format-markdown.ts";
import type { Plan } from "./read-plan.ts";
import { replaceSection } from "./replace-section.ts";

export interface Destinations {
  /** The Markdown file that has a section for each benchmark. */
  readonly page: string;
  readonly resultsFolder: string;
  print(text: string): void;
}

type Ending = "recorded" | "measured" | "skipped" | "failed";

/** Runs the benchmarks in turn, whatever becomes of each, and says how they ended. */
export async function runBenchmarks(plan: Plan, destinations: Destinations): Promise<Ending[]> {
  const { print } = destinations;
  const endings: Ending[] = [];
  const rows: string[][] = [];
  for (const benchmark of plan.benchmarks) {
    const began = performance.now();
    const ending = await runAndSave(benchmark, plan, destinations).catch((error): Ending => {
      const isSkipped = error instanceof Skipped;
      print(
        isSkipped
          ? `Skipped ${benchmark.name}: ${error.message}`
          : `Failed ${benchmark.name}: ${error.stack}`,
      );
      return isSkipped ? "skipped" : "failed";
    });
    endings.push(ending);
    rows.push([benchmark.name, ending, ((performance.now() - began) / 1000).toFixed(0)]);
  }
  const summary = formatMarkdown([{ header: ["benchmark", "ending", "seconds"], rows }]);
  print(rows.length > 0 ? summary : "This package has no benchmarks.");
  return endings;
}

async function runAndSave(
  benchmark: Benchmark,
  { runs, cases, record }: Plan,
  { page, resultsFolder, print }: Destinations,
): Promise<Ending> {
  const { sections, faults = [], data } = await runWithScratchFolder(benchmark, { runs, cases });
  const machine = `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
  const text = formatMarkdown([
    ...sections,
    ...faults.map((fault) => `**Wrong:** ${fault}`),
    `Machine: ${machine}.`,
  ]);
  const markdown = `## ${benchmark.title}\n\n${text}\n`;
  const stem = join(resultsFolder, benchmark.name);
  await mkdir(resultsFolder, { recursive: true });
  await writeFileAtomically(`${stem}.md`, markdown);
  await writeFileAtomically(`${stem}.json`, JSON.stringify({ machine, data }, null, 2));
  print(`${markdown}\nSaved as ${stem}.md and .json\n`);
  if (faults.length > 0) return "failed";
  if (!record) return "measured";
  await writeFileAtomically(page, replaceSection(await readFile(page, "utf8"), benchmark, text));
  return "recorded";
}

async function runWithScratchFolder(benchmark: Benchmark, options: RunOptions): Promise<Report> {
  const scratchFolder = await mkdtemp(join(tmpdir(), "nadir-bench-"));
  try {
    return await benchmark.run({ ...options, scratchFolder });
  } finally {
    await rm(scratchFolder, { recursive: true, force: true });
  }
}
