import { type Command, Option } from "commander";
import type { ExitStatus } from "../../exit-status.ts";
import { addEventFlags } from "../../options/event-flags.ts";
import { checkOutputFlag } from "../../options/out-flag.ts";
import { fileName, fraction, positiveWholeNumber, wholeNumber } from "../../options/parse-values.ts";
import { shardOption } from "../../options/shard-flag.ts";
import { addSimulationFlags } from "../../options/simulation-flags.ts";
import { addSlurmFlags } from "../../slurm/slurm-flags.ts";
import type { SampleFlags } from "./flags.ts";

const EXAMPLES = `
Examples:
  nadir sample --count 4    # of the bundled island grid, into samples.csv
  nadir sample grid.raw --count 2000 --out runs.csv
  nadir sample grid.raw --count 2000 --shard 1/2 --out part1.csv
  nadir sample --merge part1.csv part2.csv --out runs.csv
  nadir sample grid.raw --count 50000 --slurm 20 --sbatch cpus-per-task=8

Run the same command again to resume, or with a larger --count to extend the file.
Exit status: 0 done, 1 every run failed, 2 bad input.`;

export function addSampleCommand(program: Command, finish: (status: ExitStatus) => void): void {
  const command = program
    .command("sample")
    .summary("simulate random operating points, as data for a surrogate")
    .description("Draw operating points around the case's own, simulate each, and write a row for each run.")
    .argument("[case]", "a grid with a .dyr file beside it (default: the bundled island)", fileName)
    .option("--count <number>", "operating points, over all shards", positiveWholeNumber, 100)
    .option("--seed <number>", "decides the points", wholeNumber, 1)
    .option("--spread <fraction>", "how far each load and unit moves either way", fraction, 0.2)
    .option("--out <file>", "the CSV file to write or resume", fileName, "samples.csv")
    .addOption(shardOption())
    .addOption(new Option("--merge <files...>", "join the files of all shards into --out").conflicts("shard"))
    .option("--json", "print one JSON object");
  addSlurmFlags(addSimulationFlags(addEventFlags(command)))
    .hook("preAction", (command) => checkOutputFlag(command, "out", "samples"))
    .addHelpText("after", EXAMPLES)
    .action(async (caseFile: string | undefined, flags: SampleFlags) => {
      if (flags.slurm) {
        const { submitSample } = await import("./submit-sample.ts");
        return finish(await submitSample(caseFile, flags.slurm, flags));
      }
      const { runSample } = await import("./run-sample.ts");
      finish(await runSample(caseFile, flags));
    });
}
