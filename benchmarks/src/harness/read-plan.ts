import { parseArgs } from "node:util";
import type { Benchmark, RunOptions } from "./benchmark.ts";

export interface Plan extends RunOptions {
  readonly benchmarks: readonly Benchmark[];
  /** Whether a right run rewrites its section of the page. */
  readonly record: boolean;
}

const DEFAULT_RUNS = 7;

/** What a command line asks for. A package may have no benchmarks. */
export function readPlan(commandLine: readonly string[], all: readonly Benchmark[]): Plan {
  const { values, positionals } = parseArgs({
    // pnpm hands on the separator that npm drops.
    args: commandLine.filter((word) => word !== "--"),
    allowPositionals: true,
    options: {
      package: { type: "string" },
      runs: { type: "string" },
      cases: { type: "string" },
      "no-record": { type: "boolean" },
    },
  });
  const runs = Number(values.runs ?? DEFAULT_RUNS);
  if (!Number.isInteger(runs) || runs < 1) throw new Error("--runs takes a whole number, 1 or more");
  const owner = values.package;
  const offered = owner === undefined ? all : all.filter(({ packages }) => packages.includes(owner));
  const named = [...new Set(positionals)].map((name) => {
    const benchmark = offered.find((candidate) => candidate.name === name);
    if (!benchmark) throw new Error(`There is no benchmark "${name}"${owner ? ` of ${owner}` : ""}`);
    return benchmark;
  });
  return {
    benchmarks: named.length > 0 ? named : offered,
    runs,
    cases: new RegExp(values.cases ?? ""),
    record: values.cases === undefined && !values["no-record"],
  };
}
