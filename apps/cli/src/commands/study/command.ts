import { type Command, Option } from "commander";
import type { ExitStatus } from "../../exit-status.ts";
import { fileName, positiveNumber, wholeNumber } from "../../options/parse-values.ts";
import { shardOption } from "../../options/shard-flag.ts";
import { threadsOption } from "../../options/threads-flag.ts";
import { addSlurmFlags } from "../../slurm/slurm-flags.ts";
import type { StudyFlags } from "./flags.ts";

const EXAMPLES = `
Examples:
  nadir study --sizes 7k,25k    # on the bundled island grid
  nadir study hawaii37/hawaii37.raw --sizes 68M,592M --time-limit 600
  nadir study hawaii37/hawaii37.raw --slurm 8 --sbatch partition=short --wait

Run the same command again to resume an interrupted study.
Exit status: 0 the tables are written, 1 they are but no run with a network solved, 2 bad input.`;

export function addStudyCommand(program: Command, finish: (status: ExitStatus) => void): void {
  const command = program
    .command("study")
    .summary("compare the formulations on networks of growing size")
    .description(
      "Train frequency surrogates from a case's simulations, solve its SCOPF with each in every formulation, and write the tables and a plot. With a .dyr file beside the case, each optimum is simulated, and its cost is set against a refined dispatch's.",
    )
    .argument(
      "[case]",
      "a case with .rop, .inl and .con files beside it (default: the bundled island grid)",
      fileName,
    )
    .option("--sizes <list>", "from 7k, 25k, 578k, 7M, 68M and 592M", "7k,25k,578k,7M")
    .option("--out <dir>", "the folder for the tables and the finished runs", fileName, "study")
    .option("--cache <dir>", "the folder for the networks (default: networks in --out)", fileName)
    .option(
      "--simulations <file.csv>",
      "the training data (default: simulations.csv beside the case)",
      fileName,
    )
    .option("--seed <number>", "decides the held-out rows and the first weights", wholeNumber, 1)
    .option("--tol <number>", "convergence tolerance (default: 1e-6)", positiveNumber)
    .option("--max-iter <count>", "for each run", wholeNumber)
    .addOption(
      new Option("--hessian <kind>", "only the runs with these second derivatives (default: both)").choices([
        "exact",
        "approximate",
      ]),
    )
    .option("--time-limit <seconds>", "for each run, loading included", positiveNumber, 120)
    .option("--memory-limit <gigabytes>", "for each run (default: half of the machine's)", positiveNumber)
    .addOption(threadsOption())
    .addOption(shardOption())
    .addOption(new Option("--merge", "write the tables from the shards in --out").conflicts("shard"))
    .option("--json", "print the tables as one JSON object");
  addSlurmFlags(command)
    .addHelpText("after", EXAMPLES)
    .action(async (caseFile: string | undefined, flags: StudyFlags) => {
      const { runStudy } = await import("./run-study.ts");
      finish(await runStudy(caseFile, flags));
    });
}
