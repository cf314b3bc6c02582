import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { writeFileAtomically } from "@nadir/files/node";
import { hawaiiGrayBox } from "./benchmarks/hawaii-gray-box.ts";
import { hawaiiWarm } from "./benchmarks/hawaii-warm.ts";
import { ldl } from "./benchmarks/ldl/ldl.ts";
import { nlSuite } from "./benchmarks/nl-suite.ts";
import { opfForms } from "./benchmarks/opf-forms.ts";
import { pglib } from "./benchmarks/pglib.ts";
import { powerFlow } from "./benchmarks/power-flow.ts";
import { scopfScreening } from "./benchmarks/scopf-screening.ts";
import { simulation } from "./benchmarks/simulation.ts";
import { fullSpace } from "./benchmarks/surrogates/full-space.ts";
import { largeGrayBox } from "./benchmarks/surrogates/large-gray-box.ts";
import { reducedSpace } from "./benchmarks/surrogates/reduced-space.ts";
import { type Benchmark, type RunOptions, Skipped } from "./harness/benchmark.ts";
import { formatMarkdown } from "./harness/format-markdown.ts";
import { packagePath } from "./harness/paths.ts";

const BENCHMARKS: readonly Benchmark[] = [
  nlSuite,
  pglib,
  opfForms,
  powerFlow,
  scopfScreening,
  hawaiiWarm,
  hawaiiGrayBox,
  fullSpace,
  reducedSpace,
  largeGrayBox,
  simulation,
  ldl,
];
const USAGE = `Usage: bench [NAME ...] [--runs N] [--cases REGEXP]\nNames: ${BENCHMARKS.map(({ name }) => name).join(", ")}`;

function readArguments(): { selected: readonly Benchmark[] } & RunOptions {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: { runs: { type: "string" }, cases: { type: "string" } },
    });
    const runs = Number(values.runs ?? 7);
    if (!Number.isInteger(runs) || runs < 1) throw new Error("--runs takes a whole number, 1 or more");
    const named = positionals.map((name) => {
      const benchmark = BENCHMARKS.find((candidate) => candidate.name === name);
      if (!benchmark) throw new Error(`There is no benchmark "${name}"`);
      return benchmark;
    });
    return { selected: named.length > 0 ? named : BENCHMARKS, runs, cases: new RegExp(values.cases ?? "") };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

async function runAndRecord(benchmark: Benchmark, options: RunOptions): Promise<void> {
  const scratchFolder = await mkdtemp(join(tmpdir(), "nadir-bench-"));
  try {
    const { sections, faults = [], data } = await benchmark.run({ ...options, scratchFolder });
    const machine = `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`;
    const markdown = formatMarkdown(benchmark.title, [
      ...sections,
      ...faults.map((fault) => `**Wrong:** ${fault}`),
      `Machine: ${machine}.`,
    ]);
    const stem = packagePath(".cache/results", benchmark.name);
    await mkdir(packagePath(".cache/results"), { recursive: true });
    await writeFileAtomically(`${stem}.md`, markdown);
    await writeFileAtomically(`${stem}.json`, JSON.stringify({ machine, data }, null, 2));
    console.log(`${markdown}\nSaved as ${stem}.md and .json`);
    if (faults.length > 0) process.exitCode = 1;
  } catch (error) {
    if (!(error instanceof Skipped)) throw error;
    console.log(`Skipped ${benchmark.name}: ${error.message}`);
  } finally {
    await rm(scratchFolder, { recursive: true, force: true });
  }
}

const { selected, ...options } = readArguments();
for (const benchmark of selected) await runAndRecord(benchmark, options);
