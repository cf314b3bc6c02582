import { type Command, Option } from "commander";
import { checkOutputFlag } from "./out-flag.ts";
import { fileName, positiveNumber, wholeNumber } from "./parse-values.ts";
import { type ThreadsFlag, threadsOption } from "./threads-flag.ts";

/** The options of every command that optimizes. */
export interface SolverFlags extends ThreadsFlag {
  readonly tol: number;
  readonly maxIter?: number;
  readonly timeLimit?: number;
  readonly hessian: "exact" | "approximate";
  readonly writeNl?: string;
  readonly json?: boolean;
  readonly verbose?: boolean;
}

export function addSolverFlags(command: Command, { tolerance }: { tolerance: number }): Command {
  return command
    .optionsGroup("Solver:")
    .addOption(
      new Option("--tol <number>", "convergence tolerance")
        .argParser(positiveNumber)
        .default(tolerance, tolerance.toExponential()),
    )
    .option("--max-iter <count>", "stop after this many iterations", wholeNumber)
    .option("--time-limit <seconds>", "stop after this long in the solver", positiveNumber)
    .addOption(
      new Option("--hessian <kind>", "second derivatives").choices(["exact", "approximate"]).default("exact"),
    )
    .addOption(threadsOption())
    .optionsGroup("Output:")
    .option("--json", "print one JSON object")
    .option("--verbose", "log each iteration to standard error")
    .option("--write-nl <file>", "also write the model as AMPL .nl, with .row and .col names", fileName)
    .hook("preAction", () => checkOutputFlag(command, "writeNl"));
}
