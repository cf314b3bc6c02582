import { Command } from "commander";
import { addConvertCommand } from "./commands/convert.ts";
import { addDataCommands } from "./commands/data.ts";
import { addNetworkCommands } from "./commands/network.ts";
import { addOpfCommand } from "./commands/opf.ts";
import { addPfCommand } from "./commands/pf.ts";
import { addSampleCommand } from "./commands/sample.ts";
import { addScopfCommand } from "./commands/scopf.ts";
import { addSimulateCommand } from "./commands/simulate.ts";
import { addSolveCommand } from "./commands/solve.ts";
import { addStudyCommand } from "./commands/study.ts";
import type { ExitStatus } from "./exit-status.ts";
import { commandTree, guideMistakes } from "./guide-mistakes.ts";
import { versionLine } from "./version-line.ts";

const EXAMPLES = `
Examples:
  nadir scopf                # solve the bundled island grid with its frequency surrogate
  nadir data fetch island    # copy that grid's files, to try the other commands on
  nadir help opf

Exit status: 0 solved or done, 1 ran but did not solve, 2 bad input.`;

/** The tree of commands. One that can end unsolved gives its exit status to `finish`. */
export function createProgram(finish: (status: ExitStatus) => void): Command {
  const program = new Command("nadir")
    .description("Nonlinear optimization with trained neural networks inside.")
    .version(versionLine(), "-v, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print the help of a command")
    .enablePositionalOptions()
    .addHelpText("after", EXAMPLES);
  addScopfCommand(program, finish);
  addOpfCommand(program, finish);
  addPfCommand(program, finish);
  addConvertCommand(program);
  addSolveCommand(program, finish);
  addNetworkCommands(program, finish);
  addSimulateCommand(program, finish);
  addSampleCommand(program, finish);
  addStudyCommand(program, finish);
  addDataCommands(program);
  for (const command of commandTree(program)) guideMistakes(command);
  return program;
}
