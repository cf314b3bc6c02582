import { type Command, InvalidArgumentError, Option } from "commander";
import { wholeNumber } from "../options/parse-values.ts";

/** What the jobs repeat: the command line as it was typed, less the options about Slurm and printing. */
export interface TypedCommand {
  readonly name: string;
  readonly options: readonly string[];
  readonly operands: readonly string[];
}

export interface SlurmFlags {
  readonly slurm?: number;
  /** Each as `--name` or `--name=value`. */
  readonly sbatch?: readonly string[];
  readonly wait?: boolean;
  readonly scriptsOnly?: boolean;
  readonly json?: boolean;
  readonly typed: TypedCommand;
}

/** The largest array that Slurm takes by default. */
const MOST_SHARDS = 1000;
/** With these the merge would not follow the array, or the jobs' ids and logs would not be found. */
const RESERVED = /^--(array|chdir|dependency|error|output|parsable|quiet|test-only|wait|wrap)(=|$)/;

/** Adds `--slurm` to a command that has `--shard` and `--merge`. Call it after the command's other options. */
export function addSlurmFlags(command: Command): Command {
  const options: string[] = [];
  for (const option of command.options.filter(({ long }) => long !== "--json")) {
    command.on(`option:${option.name()}`, (text?: string | null) => {
      options.push(typeof text === "string" ? `${option.long}=${text}` : `${option.long}`);
    });
  }
  const slurm = new Option(
    "--slurm <shards>",
    "submit a job array of this many shards, and a job that merges them",
  )
    .argParser(shardCount)
    .conflicts(["shard", "merge"]);
  const refinements = [
    new Option(
      "--sbatch <name=value>",
      "an option for sbatch, such as partition=short; repeat for more",
    ).argParser(addSbatchOption),
    new Option("--wait", "wait for the merge, and exit with its status").conflicts("scriptsOnly"),
    new Option("--scripts-only", "write the job scripts, and submit nothing"),
  ];
  for (const option of [slurm, ...refinements]) command.addOption(option.helpGroup("Slurm:"));
  return command.hook("preAction", () => {
    const flags = command.opts();
    const stray = flags.slurm === undefined && refinements.find((option) => option.attributeName() in flags);
    if (stray) command.error(`error: option '${stray.flags}' needs option '${slurm.flags}'`);
    command.setOptionValue("typed", { name: command.name(), options, operands: command.args });
  });
}

function shardCount(text: string): number {
  const count = wholeNumber(text);
  if (count >= 1 && count <= MOST_SHARDS) return count;
  throw new InvalidArgumentError(`It must be from 1 to ${MOST_SHARDS}.`);
}

function addSbatchOption(text: string, earlier: readonly string[] = []): string[] {
  const option = text.startsWith("--") ? text : `--${text}`;
  if (!/^--[a-z][a-z\d-]+(=|$)/.test(option)) {
    throw new InvalidArgumentError("Give one of sbatch's long options, as in partition=short or exclusive.");
  }
  if (RESERVED.test(option))
    throw new InvalidArgumentError("Nadir's own use of sbatch rules this option out.");
  return [...earlier, option];
}
