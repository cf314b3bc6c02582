import { type Command, Option } from "commander";
import type { ExitStatus } from "../exit-status.ts";
import { fileName, positiveNumber } from "../options/parse-values.ts";
import { addSolverFlags, type SolverFlags } from "../options/solver-flags.ts";
import { warn } from "../print/streams.ts";

export interface ScopfFlags extends SolverFlags {
  readonly contingencies?: string;
  readonly postOutageLimits: "on" | "off";
  readonly surrogate?: string;
  readonly minFrequency: number;
  readonly formulation: "gray-box";
  readonly device: string;
}

const SURROGATE_FLAGS = { minFrequency: "--min-frequency", formulation: "--formulation", device: "--device" };

const EXAMPLES = `
Examples:
  nadir scopf
  nadir scopf grid.raw --surrogate frequency.onnx --min-frequency 59.5
  nadir scopf grid.raw --contingencies storm.con --json > result.json

Exit status: 0 solved, 1 ran but did not solve, 2 bad input.
Ctrl-C stops the solver and prints its last iterate.`;

export function addScopfCommand(program: Command, finish: (status: ExitStatus) => void): void {
  const command = program
    .command("scopf")
    .summary("find the cheapest dispatch that survives a grid's outages")
    .description(
      "Find the cheapest dispatch with a feasible AC state before and after each outage. With a surrogate, every frequency that it predicts must also stay above a floor.",
    )
    .argument(
      "[case]",
      "a PSS/E .raw file with .rop, .inl and .con files beside it (default: the bundled island grid and its surrogate)",
      fileName,
    )
    .optionsGroup("Grid:")
    .option("--contingencies <file.con>", "the outages, in place of the .con file beside the case", fileName)
    .addOption(
      new Option("--post-outage-limits <switch>", "hold voltages and units within limits after an outage")
        .choices(["on", "off"])
        .default("on"),
    )
    .optionsGroup("Frequency:")
    .option("--surrogate <net.onnx>", "a network that predicts each bus's lowest frequency", fileName)
    .option("--min-frequency <hz>", "the floor under the predictions", positiveNumber, 59.4)
    .addOption(
      new Option("--formulation <name>", "how the network enters the model")
        .choices(["gray-box"])
        .default("gray-box"),
    )
    .option("--device <name>", "where ONNX Runtime evaluates the network", "cpu");
  addSolverFlags(command, { tolerance: 1e-6 })
    .addHelpText("after", EXAMPLES)
    .action(async (caseFile: string | undefined, flags: ScopfFlags) => {
      if (caseFile !== undefined && flags.surrogate === undefined) {
        const idle = Object.entries(SURROGATE_FLAGS).filter(
          ([key]) => command.getOptionValueSource(key) === "cli",
        );
        warn(idle.map(([, flag]) => `${flag} has no effect without --surrogate`));
      }
      // Imported here, so that help and usage errors do not wait for the solver to load.
      const { runScopf } = await import("./run-scopf.ts");
      finish(await runScopf(caseFile, flags));
    });
}
