import { type Command, Option } from "commander";
import { checkOutputFlag } from "./out-flag.ts";
import { endingIn } from "./parse-values.ts";

export interface ReportFlag {
  readonly report?: string;
}

/** Adds `--report`. A bad path is refused before the work starts. */
export function addReportFlag(command: Command, description: string): Command {
  return command
    .addOption(
      new Option("--report <file.html>", description)
        .argParser(endingIn(/\.html?$/i, ".html"))
        .helpGroup("Output:"),
    )
    .hook("preAction", () => checkOutputFlag(command, "report"));
}
