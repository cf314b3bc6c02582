import type { LoadModel } from "@nadir/dynamics";
import { type Command, Option } from "commander";
import { fileName, positiveNumber, positiveWholeNumber } from "./parse-values.ts";

/** The options of every command that simulates. */
export interface SimulationFlags {
  readonly dyr?: string;
  readonly skipUnknownModels?: boolean;
  readonly loadModel?: LoadModel;
  readonly step?: number;
  readonly duration?: number;
  readonly workers?: number;
}

/** Listed here so that building the command line does not load the simulator. */
const LOAD_MODELS: readonly LoadModel[] = ["impedance", "current", "power", "current-impedance"];

export function addSimulationFlags(command: Command): Command {
  return command
    .optionsGroup("Simulation:")
    .option("--dyr <file>", "the dynamic models (default: the .dyr file beside the case)", fileName)
    .option("--skip-unknown-models", "leave out the models that Nadir lacks, with a warning")
    .addOption(
      new Option("--load-model <kind>", "what a load keeps constant as its voltage moves").choices(
        LOAD_MODELS,
      ),
    )
    .option("--step <seconds>", "the longest time step (default: 0.04, or 0.02 with traces)", positiveNumber)
    .option("--duration <seconds>", "the time to simulate (default: 30)", positiveNumber)
    .option("--workers <count>", "runs at a time (default: one for each core)", positiveWholeNumber);
}
