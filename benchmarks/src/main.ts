import { ALL_BENCHMARKS } from "./benchmarks/all-benchmarks.ts";
import { packagePath } from "./harness/paths.ts";
import { type Plan, readPlan } from "./harness/read-plan.ts";
import { runBenchmarks } from "./harness/run-benchmarks.ts";

const USAGE = `Usage: bench [NAME ...] [--package NAME] [--runs N] [--cases REGEXP] [--no-record]
Names: ${ALL_BENCHMARKS.map(({ name }) => name).join(", ")}`;

function readPlanOrExit(): Plan {
  try {
    return readPlan(process.argv.slice(2), ALL_BENCHMARKS);
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

const endings = await runBenchmarks(readPlanOrExit(), {
  page: packagePath("../docs/benchmarks.md"),
  resultsFolder: packagePath(".cache/results"),
  print: console.log,
});
if (endings.includes("failed")) process.exitCode = 1;
