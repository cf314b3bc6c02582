import { InputError, printable } from "@nadir/files";
import { Command, CommanderError } from "commander";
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
import { EXIT_STATUS, type ExitStatus } from "./exit-status.ts";
import { log, tolerateClosedPipes } from "./print/streams.ts";
import { versionLine } from "./version-line.ts";

/** Runs the `nadir` command and gives its exit status. */
export async function main(commandLine: readonly string[]): Promise<ExitStatus> {
  tolerateClosedPipes();
  let status: ExitStatus = EXIT_STATUS.done;
  const program = createProgram();
  const finish = (outcome: ExitStatus): void => {
    status = outcome;
  };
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
  try {
    if (speaksAmpl(commandLine, program)) {
      const { runAmpl } = await import("./ampl/run-ampl.ts");
      return await runAmpl(commandLine);
    }
    await program.parseAsync(commandLine, { from: "user" });
    return status;
  } catch (error) {
    return reportFailure(error);
  }
}

/** Modeling systems call a solver with a file in the place of a command. */
function speaksAmpl(commandLine: readonly string[], program: Command): boolean {
  const [first, second] = commandLine;
  if (second === "-AMPL") return true;
  const isCommand = program.commands.some((command) => command.name() === first);
  return !isCommand && commandLine.some((word) => ["-AMPL", "-s", "-="].includes(word));
}

function createProgram(): Command {
  return new Command("nadir")
    .description("Nonlinear optimization with trained neural networks inside.")
    .version(versionLine(), "-v, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "print the help of a command")
    .addHelpText(
      "after",
      "\nExample:\n  nadir scopf    Solve the bundled island grid with its frequency surrogate",
    )
    .configureOutput({
      // Commander puts its suggestion on a second line.
      outputError: (message) =>
        log(
          printable(
            message
              .trim()
              .replace(/^error:/, "nadir:")
              .replaceAll("\n", " "),
          ),
        ),
    })
    .exitOverride();
}

function reportFailure(error: unknown): ExitStatus {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT_STATUS.done : EXIT_STATUS.badInput;
  if (error instanceof InputError) {
    log(`nadir: ${error.message}`);
    return EXIT_STATUS.badInput;
  }
  if (process.env.NADIR_DEBUG) throw error;
  const message = error instanceof Error ? error.message : String(error);
  log(`nadir: ${printable(message)} (set NADIR_DEBUG=1 for a stack trace)`);
  return EXIT_STATUS.unsolved;
}
