import { InputError } from "@nadir/files";
import { Model } from "@nadir/model";
import { embed, type Formulation } from "@nadir/onnx";
import { readOnnx } from "@nadir/onnx/node";
import { writeNlFiles } from "../../../output/write-nl-files.ts";
import { count } from "../../../print/format.ts";
import type { SolveSummary } from "../../../solver/describe-solve.ts";
import { type StartsSummary, summarizeStarts } from "../../../solver/describe-starts.ts";
import { runSolver } from "../../../solver/run-solver.ts";
import { idleDevice } from "../idle-device.ts";
import { omittedOutputs } from "../omitted-outputs.ts";
import { checkMemory } from "./check-memory.ts";
import { type Box, chooseBox, chooseStart } from "./choose-box.ts";
import type { MinimizeFlags } from "./flags.ts";

export interface Minimum extends SolveSummary, StartsSummary {
  /** As `auto` chose it. */
  readonly formulation: Formulation;
  readonly x: number[];
  /** All outputs of the true network at `x`. */
  readonly value: number[];
  /** The largest difference between `value` and the outputs in the solved model. */
  readonly gap: number;
  readonly bounds: Box;
  readonly warnings: string[];
}

export async function minimizeNetwork(file: string, flags: MinimizeFlags): Promise<Minimum> {
  checkFlags(flags);
  const started = performance.now();
  const network = await readOnnx(file, { select: flags.select });
  if (flags.output >= network.outputCount) {
    const reason = `there is no --output ${flags.output}: the network has ${count(network.outputCount, "output")}, counted from 0`;
    throw new InputError({ file, reason });
  }
  checkMemory(file, network, flags.relu === "complementarity" ? "full-space" : flags.formulation);
  const bounds = await chooseBox(file, network, flags);
  const afterReading = performance.now();

  const { lower, upper } = bounds;
  const { relu, device, method, starts, seed, threads } = flags;
  // A gray box cannot be written to a file.
  const mustExpand =
    flags.formulation === "auto" && flags.writeNl !== undefined && relu !== "complementarity";
  const formulation = mustExpand ? "reduced-space" : flags.formulation;
  const model = new Model();
  const inputs = model.variables(network.inputCount, {
    name: "x",
    lower,
    upper,
    start: chooseStart(bounds, flags.start),
  });
  // An input with equal bounds is a number to the network, so it may be a mask.
  const operands = inputs.map((input) => (input.lower === input.upper ? input.lower : input));
  const embedding = await embed(model, network, operands, { formulation, relu, device, threads });
  try {
    model[flags.maximize ? "maximize" : "minimize"](embedding.outputs[flags.output]);
    const read = (afterReading - started) / 1000 + embedding.loadSeconds;
    const build = (performance.now() - afterReading) / 1000 - embedding.loadSeconds;
    if (flags.writeNl !== undefined) await writeNlFiles(flags.writeNl, model);
    const result = await runSolver(flags, (options) =>
      model.solve({ ...options, objectiveScale: "measured", method, starts, seed }),
    );
    const { status, message, objective, iterations, violation, worstRows, size, seconds } = result;
    return {
      ...{ status, message, objective, iterations, violation, worstRows, size },
      ...summarizeStarts(result),
      seconds: { read, ...seconds, build: build + seconds.build },
      formulation: embedding.formulation,
      x: Array.from(result.value(inputs)),
      value: Array.from(embedding.predict(result)),
      gap: embedding.gap(result),
      bounds,
      warnings: [...omittedOutputs(network), ...idleDevice(flags)],
    };
  } finally {
    await embedding.release();
  }
}

function checkFlags({ formulation, relu, writeNl }: MinimizeFlags): void {
  const refuse = (place: string, others = ""): never => {
    throw new InputError({ place, reason: `it needs --formulation full-space${others}, not ${formulation}` });
  };
  if (writeNl !== undefined && formulation === "gray-box") refuse("--write-nl", " or reduced-space");
  if (relu === "complementarity" && formulation !== "full-space" && formulation !== "auto")
    refuse("--relu complementarity");
}
