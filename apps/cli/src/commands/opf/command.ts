import { type Command, Option } from "commander";
import type { ExitStatus } from "../../exit-status.ts";
import { addDispatchFlags } from "../../options/dispatch-flags.ts";
import { addNominalFrequencyFlag } from "../../options/nominal-frequency-flag.ts";
import { addOutFlag } from "../../options/out-flag.ts";
import { fileName } from "../../options/parse-values.ts";
import { addReportFlag } from "../../options/report-flag.ts";
import { addSolverFlags } from "../../options/solver-flags.ts";
import { FORM_TITLES, type OpfFlags } from "./flags.ts";

const EXAMPLES = `
Examples:
  nadir data fetch island
  nadir opf island/island.raw
  nadir opf island/island.raw --form soc    # a lower bound on the cost
  nadir opf case118.m --out result.csv --report report.html
  nadir opf grid.raw --costs costs.csv --write-case optimum.raw

Exit status: 0 solved, 1 ran but did not solve, 2 bad input.
Ctrl-C stops the solver and prints its last iterate.`;

export function addOpfCommand(program: Command, finish: (status: ExitStatus) => void): void {
  const command = program
    .command("opf")
    .summary("find a grid's cheapest dispatch and its nodal prices")
    .description("Find the cheapest dispatch that the network can carry, and the price of power at each bus.")
    .argument("<case>", "a MATPOWER .m or PowerModels .json file, or a PSS/E .raw or .rawx file", fileName)
    .optionsGroup("Grid:")
    .addOption(
      new Option(
        "--form <name>",
        "the network's equations: AC polar, AC rectangular, DC, or the SOC relaxation",
      )
        .choices(Object.keys(FORM_TITLES))
        .default("acp"),
    );
  addOutFlag(addSolverFlags(addDispatchFlags(addNominalFrequencyFlag(command)), { tolerance: 1e-6 }));
  addReportFlag(command, "write a page with the loadings, voltages and prices")
    .addHelpText("after", EXAMPLES)
    .action(async (caseFile: string, flags: OpfFlags) => {
      const { runOpf } = await import("./run-opf.ts");
      finish(await runOpf(caseFile, flags));
    });
}
