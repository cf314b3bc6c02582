import type { Command } from "commander";
import type { ExitStatus } from "../../exit-status.ts";
import { addEventFlags } from "../../options/event-flags.ts";
import { checkOutputFlag } from "../../options/out-flag.ts";
import { fileName } from "../../options/parse-values.ts";
import { addSimulationFlags } from "../../options/simulation-flags.ts";
import type { SimulateFlags } from "./flags.ts";

const EXAMPLES = `
Examples:
  nadir simulate    # the bundled island grid loses a unit
  nadir simulate grid.raw --traces traces.csv
  nadir simulate grid.raw --dispatch simulations.csv --json
  nadir simulate grid.raw --fault 7@1-1.1 --trip-branch 7-9@1.1

Exit status: 0 every run completed, 1 a run failed, 2 bad input.`;

export function addSimulateCommand(program: Command, finish: (status: ExitStatus) => void): void {
  const command = program
    .command("simulate")
    .summary("find how far a grid's frequency falls after a disturbance")
    .description("Simulate a grid in the time domain, and give the lowest frequency at each bus.")
    .argument("[case]", "a grid with a .dyr file beside it (default: the bundled island)", fileName)
    .option(
      "--dispatch <file>",
      "a result of scopf or opf, or a CSV file with an operating point in each row (default: the case's)",
      fileName,
    )
    .option("--traces <file>", "write the signals of every bus and unit to a CSV file", fileName)
    .option("--json", "print one JSON object");
  addSimulationFlags(addEventFlags(command))
    .hook("preAction", (command) => checkOutputFlag(command, "traces"))
    .addHelpText("after", EXAMPLES)
    .action(async (caseFile: string | undefined, flags: SimulateFlags) => {
      const { runSimulate } = await import("./run-simulate.ts");
      finish(await runSimulate(caseFile, flags));
    });
}
