import { type Command, Option } from "commander";
import type { ExitStatus } from "../exit-status.ts";
import { fileName } from "../options/parse-values.ts";
import { addSolverFlags, type SolverFlags } from "../options/solver-flags.ts";

const EXAMPLES = `
Examples:
  nadir opf case118.m
  nadir opf grid.raw --json > result.json

Exit status: 0 solved, 1 ran but did not solve, 2 bad input.
Ctrl-C stops the solver and prints its last iterate.`;

export function addOpfCommand(program: Command, finish: (status: ExitStatus) => void): void {
  const command = program
    .command("opf")
    .summary("find a grid's cheapest dispatch and its nodal prices")
    .description("Find the cheapest dispatch with a feasible AC state, and the price of power at each bus.")
    .argument("<case>", "a MATPOWER .m file, or a PSS/E .raw file with a .rop file beside it", fileName)
    .optionsGroup("Grid:")
    .addOption(
      new Option("--form <name>", "the network's equations: AC in polar form")
        .choices(["acp"])
        .default("acp"),
    );
  addSolverFlags(command, { tolerance: 1e-6 })
    .addHelpText("after", EXAMPLES)
    .action(async (caseFile: string, flags: SolverFlags) => {
      const { runOpf } = await import("./run-opf.ts");
      finish(await runOpf(caseFile, flags));
    });
}
