import type { FormulationChoice } from "@nadir/onnx";
import { type Command, Option } from "commander";
import type { ExitStatus } from "../../exit-status.ts";
import { addDispatchFlags } from "../../options/dispatch-flags.ts";
import { repeatable, unitTrip } from "../../options/event-flags.ts";
import { addOutFlag, checkOutputFlag } from "../../options/out-flag.ts";
import { fileName, positiveNumber } from "../../options/parse-values.ts";
import { addReportFlag } from "../../options/report-flag.ts";
import { addSimulationFlags, type SimulationFlags } from "../../options/simulation-flags.ts";
import { addSolverFlags } from "../../options/solver-flags.ts";
import { warn } from "../../print/streams.ts";
import type { ScopfFlags } from "./flags.ts";

/** The flags that need a surrogate, and the formulations in which they have an effect, if not in all. */
const SURROGATE_FLAGS: readonly {
  key: keyof ScopfFlags;
  flag: string;
  only?: readonly FormulationChoice[];
}[] = [
  { key: "minFrequency", flag: "--min-frequency" },
  { key: "formulation", flag: "--formulation" },
  { key: "method", flag: "--method", only: ["gray-box", "reduced-space", "auto"] },
  { key: "kkt", flag: "--kkt", only: ["full-space"] },
  { key: "device", flag: "--device", only: ["gray-box", "auto"] },
];

const SIMULATION_FLAGS: readonly { key: keyof SimulationFlags; flag: string }[] = [
  { key: "skipUnknownModels", flag: "--skip-unknown-models" },
  { key: "loadModel", flag: "--load-model" },
  { key: "voltageFollowsSpeed", flag: "--voltage-follows-speed" },
  { key: "step", flag: "--step" },
  { key: "duration", flag: "--duration" },
  { key: "workers", flag: "--workers" },
];

const EXAMPLES = `
Examples:
  nadir scopf
  nadir scopf --report report.html
  nadir scopf grid.raw --refine --best-effort    # needs only grid.dyr beside it
  nadir scopf grid.raw --trip-unit 3:1 --costs costs.csv --write-case optimum.raw
  nadir scopf grid.raw --surrogate frequency.onnx --min-frequency 59.5 --verify
  nadir scopf grid.raw --min-frequency 59.5 --refine --save-surrogate refined.onnx
  nadir scopf --formulation full-space --write-nl island.nl
  nadir scopf case118.m --response saturating --slack-price 1000
  nadir scopf grid.raw --contingencies storm.con --json > result.json

Exit status: 0 solved, 1 ran but did not solve or failed in simulation, 2 bad input.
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
      "a MATPOWER .m or PowerModels .json file, or a PSS/E .raw or .rawx file; any .dyr, .rop, .inl and .con files beside it are used (default: the bundled island grid and its surrogate)",
      fileName,
    )
    .optionsGroup("Grid:")
    .option(
      "--contingencies <file.con|units|n-1>",
      "the outages: a list, the loss of each unit, or that of each unit and branch (default: the .con file beside the case; else units, or n-1 for a .m or .json case)",
      fileName,
    )
    .option(
      "--trip-unit <BUS:ID>",
      "make this unit's loss an outage, in place of the default ones; repeat it for more",
      repeatable((text) => unitTrip(text).unit),
    )
    .option(
      "--best-effort",
      "always give a dispatch: units saturate, limits may break at a price, and load is shed as the last resort",
    )
    .option("--inl-droops", "read field 6 of the .inl file as droops, not as shares")
    .addOption(
      new Option("--post-outage-limits <switch>", "hold voltages and units within limits after an outage")
        .choices(["on", "off"])
        .default("on"),
    )
    .addOption(
      new Option(
        "--response <name>",
        "whether units answer an outage in proportion, or stop at their MW and Mvar limits",
      )
        .choices(["proportional", "saturating"])
        .default("proportional"),
    )
    .option(
      "--slack-price <price>",
      "let limits break after an outage, at this many $/h per MW, Mvar or MVA",
      positiveNumber,
    )
    .optionsGroup("Frequency:")
    .option(
      "--surrogate <net.onnx>",
      "a network that predicts each bus's lowest frequency; repeat it as CONTINGENCY=net.onnx for one per contingency",
      (value, earlier: readonly string[] = []) => [...earlier, fileName(value)],
    )
    .option("--min-frequency <hz>", "the floor (default: 99% of the nominal frequency)", positiveNumber)
    .addOption(
      new Option("--formulation <name>", "how the network enters the model; auto is usually quickest")
        .choices(["gray-box", "reduced-space", "full-space", "auto"])
        .default("gray-box"),
    )
    .addOption(
      new Option(
        "--method <name>",
        "visit the network at every iteration, or solve local models between visits",
      )
        .choices(["auto", "direct", "few-visits"])
        .default("auto"),
    )
    .addOption(
      new Option("--kkt <name>", "in full space, eliminate the network's block or factor one sparse system")
        .choices(["schur", "sparse"])
        .default("schur"),
    )
    .option("--device <name>", "where ONNX Runtime evaluates the network", "cpu")
    .option("--verify", "simulate the optimal dispatch, and check its frequency against the floor")
    .option(
      "--refine",
      "simulate, improve the surrogate and solve again until the dispatch just holds; makes a surrogate if there is none",
    )
    .option("--save-surrogate <net.onnx>", "write the network that --refine ends with", fileName);
  addOutFlag(addSolverFlags(addDispatchFlags(addSimulationFlags(command)), { tolerance: 1e-6 }));
  addReportFlag(command, "write a page with the figures and tables; simulates if there is a .dyr file")
    .hook("preAction", () => checkOutputFlag(command, "saveSurrogate"))
    .addHelpText("after", EXAMPLES)
    .action(async (caseFile: string | undefined, flags: ScopfFlags) => {
      warn(idleFlags(command, caseFile, flags));
      // Imported here, so that help and usage errors do not wait for the solver to load.
      const { runScopf } = await import("./run-scopf.ts");
      finish(await runScopf(caseFile, flags));
    });
}

function idleFlags(command: Command, caseFile: string | undefined, flags: ScopfFlags): string[] {
  const isGiven = ({ key }: { key: string }): boolean => command.getOptionValueSource(key) === "cli";
  const simulates = flags.verify || flags.refine || flags.report !== undefined;
  const hasNetwork = caseFile === undefined || flags.surrogate !== undefined || flags.refine;
  const ofSurrogate = SURROGATE_FLAGS.filter(isGiven).flatMap(({ key, flag, only }) => {
    if (hasNetwork)
      return !only || only.includes(flags.formulation)
        ? []
        : [`${flag} has no effect with --formulation ${flags.formulation}`];
    return key === "minFrequency" && simulates ? [] : [`${flag} has no effect without --surrogate`];
  });
  const ofSimulation = simulates ? [] : SIMULATION_FLAGS.filter(isGiven);
  const isOverruled = flags.bestEffort && flags.response === "proportional" && isGiven({ key: "response" });
  return [
    ...(isOverruled ? ["--response proportional has no effect with --best-effort"] : []),
    ...ofSurrogate,
    ...ofSimulation.map(({ flag }) => `${flag} has no effect without --verify or --refine`),
  ];
}
