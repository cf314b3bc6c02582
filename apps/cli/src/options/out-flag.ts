import { type Command, InvalidArgumentError, Option } from "commander";

export interface OutFlag {
  readonly out?: string;
}

/** Adds `--out` to a command whose first argument is its input. A bad path is refused before the work starts. */
export function addOutFlag(command: Command): Command {
  return command
    .addOption(
      new Option("--out <file>", "also write the results to a .json or .csv file")
        .argParser(resultFile)
        .helpGroup("Output:"),
    )
    .hook("preAction", () => checkOutputFlag(command, "out"));
}

/** Refuses an option's file if it cannot be written, or is the command's first argument. */
export async function checkOutputFlag(command: Command, key: string): Promise<void> {
  const file: string | undefined = command.getOptionValue(key);
  if (file === undefined) return;
  const { checkOutputFile } = await import("../check-output-file.ts");
  await checkOutputFile(file, command.args[0] ?? "");
}

/** Writes a command's report where `--out` asks for it. */
export async function writeOut({ out }: OutFlag, report: object): Promise<void> {
  if (out === undefined) return;
  const { writeResults } = await import("../write-results.ts");
  await writeResults(out, report);
}

function resultFile(text: string): string {
  if (!/\.(?:json|csv)$/i.test(text)) throw new InvalidArgumentError("It must end in .json or .csv.");
  return text;
}
