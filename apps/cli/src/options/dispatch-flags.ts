import type { GridRules } from "@nadir/power";
import { type Command, Option } from "commander";
import type { NominalFrequencyFlag } from "./nominal-frequency-flag.ts";
import { checkOutputFlag } from "./out-flag.ts";
import { endingIn, fileName, positiveNumber } from "./parse-values.ts";

/** The options of the commands that dispatch a grid. */
export interface DispatchFlags extends NominalFrequencyFlag, GridRules {
  readonly costs?: string;
  readonly loadScale?: number;
  readonly writeCase?: string;
  readonly writeDispatch?: string;
}

export function addDispatchFlags(command: Command): Command {
  return command
    .optionsGroup("Grid:")
    .option(
      "--costs <file>",
      "the units' costs: a .csv or .rop file, or a MATPOWER case of the same grid (default: the case's own; with none, the least change from its stored dispatch is sought)",
      fileName,
    )
    .option("--load-scale <factor>", "multiply every load by this", positiveNumber)
    .addOption(
      new Option("--line-limits <kind>", "what a line's rating limits; a transformer's always limits MVA")
        .choices(["mva", "current"])
        .default("mva"),
    )
    .addOption(
      new Option(
        "--switched-shunts <mode>",
        "whether switched shunts keep their settings, or move within their range",
      )
        .choices(["fixed", "continuous"])
        .default("fixed"),
    )
    .optionsGroup("Output:")
    .option("--write-case <file>", "write the grid at the optimum as .raw, .m or .json", fileName)
    .option(
      "--write-dispatch <file.csv>",
      "write a row for each unit, with its bus's name",
      endingIn(/\.csv$/i, ".csv"),
    )
    .hook("preAction", async () => {
      const { writeCase } = command.opts<DispatchFlags>();
      if (writeCase !== undefined)
        (await import("../output/write-case-file.ts")).caseFormatOf(writeCase, command.args[0] ?? "");
      for (const key of ["writeCase", "writeDispatch"] as const) await checkOutputFlag(command, key);
    });
}
