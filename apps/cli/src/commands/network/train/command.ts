import { type Command, InvalidArgumentError, Option } from "commander";
import { checkOutputFlag } from "../../../options/out-flag.ts";
import { fileName, positiveWholeNumber, wholeNumber } from "../../../options/parse-values.ts";
import { threadsOption } from "../../../options/threads-flag.ts";
import type { TrainFlags } from "./flags.ts";

const MAX_LAYERS = 100;
const MAX_WIDTH = 20_000;

const EXAMPLES = `
Examples:
  nadir data fetch island
  nadir network train island/simulations.csv --outputs fmin_ --hidden 20 --max-epochs 50 --out quick.onnx
  nadir network train runs.csv --outputs fmin_ --hidden 100,100 --out frequency.onnx

Ctrl-C stops the training and writes nothing.`;

export function addTrainCommand(network: Command): void {
  network
    .command("train")
    .summary("fit a network to a table and write it as ONNX")
    .description(
      "Fit a tanh network to a table. A fifth of the rows is held out and decides when to stop. The network takes and gives values in the table's own units and column order.",
    )
    .argument("<data.csv>", "a header of column names over rows of numbers", fileName)
    .requiredOption("--outputs <prefix>", "how the target columns' names start; the rest are inputs")
    .requiredOption("--out <net.onnx>", "where to write the network", fileName)
    .addOption(
      new Option("--hidden <widths>", "the width of each hidden layer")
        .argParser(layerWidths)
        .default([100, 100], "100,100"),
    )
    .option("--seed <number>", "decides the split and the first weights", wholeNumber, 1)
    .option(
      "--max-epochs <count>",
      "stop after this many passes over the rows (default: 2000)",
      positiveWholeNumber,
    )
    .addOption(threadsOption())
    .option("--json", "print one JSON object")
    .hook("preAction", (command) => checkOutputFlag(command, "out", "network"))
    .addHelpText("after", EXAMPLES)
    .action(async (dataFile: string, flags: TrainFlags) => {
      const { runTrain } = await import("./run-train.ts");
      await runTrain(dataFile, flags);
    });
}

function layerWidths(text: string): number[] {
  const widths = text.split(",").map((part) => (/^\d+$/.test(part.trim()) ? Number(part) : 0));
  if (widths.length <= MAX_LAYERS && widths.every((width) => width >= 1 && width <= MAX_WIDTH)) return widths;
  throw new InvalidArgumentError(
    `It must list up to ${MAX_LAYERS} widths from 1 to ${MAX_WIDTH}, as in 100,100.`,
  );
}
