import { type Command, Option } from "commander";
import type { KindName, OutputOption } from "../output/check-output-option.ts";
import { endingIn } from "./parse-values.ts";

export interface OutFlag {
  readonly out?: string;
}

/** Adds `--out` to a command. A bad path is refused before the work starts. */
export function addOutFlag(command: Command): Command {
  return command
    .addOption(
      new Option("--out <file>", "also write the results to a .json or .csv file")
        .argParser(endingIn(/\.(json|csv)$/i, ".json or .csv"))
        .helpGroup("Output:"),
    )
    .hook("preAction", () => checkOutputFlag(command, "out"));
}

/** Refuses an option's file if it cannot be written, or would replace an input or a file of another kind. */
export async function checkOutputFlag(command: Command, key: OutputOption, kind?: KindName): Promise<void> {
  if (command.getOptionValue(key) === undefined) return;
  const { checkOutputOption } = await import("../output/check-output-option.ts");
  checkOutputOption(command, key, kind);
}

/** Writes a command's report where `--out` asks for it. */
export async function writeOut({ out }: OutFlag, report: object): Promise<void> {
  if (out === undefined) return;
  const { writeResults } = await import("../output/write-results.ts");
  await writeResults(out, report);
}
