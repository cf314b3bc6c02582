import { InputError, printable } from "@nadir/files";
import { readInputFile } from "@nadir/files/node";
import { parseTable } from "@nadir/files/table";
import { train } from "@nadir/nn";
import { writeOnnx } from "@nadir/onnx/node";
import { columns, count, duration, fixed, section } from "../../../print/format.ts";
import { print, warn } from "../../../print/streams.ts";
import type { TrainFlags } from "./flags.ts";
import { splitTable } from "./split-table.ts";
import { withProgressBar } from "./with-progress-bar.ts";

/** Training holds about 35 bytes for each parameter. */
const MAX_PARAMETERS = 100_000_000;

export async function runTrain(file: string, flags: TrainFlags): Promise<void> {
  const { hidden, seed, maxEpochs, threads, out } = flags;
  const started = performance.now();
  const reading = { file, onWarning: (warning: string) => warn([warning]) };
  const data = splitTable(parseTable(await readInputFile(file), reading), {
    ...reading,
    prefix: flags.outputs,
  });
  const { inputNames, outputNames } = data;
  const widths = [inputNames.length, ...hidden, outputNames.length];
  const parameters = countParameters(widths);

  const read = performance.now();
  const { network, trainingRmse, heldOutRmse, epochs } = withProgressBar((onProgress) =>
    train(data, { hidden, seed, maxEpochs, threads, onProgress }),
  );
  const seconds = { read: (read - started) / 1000, train: (performance.now() - read) / 1000 };
  if (!Number.isFinite(trainingRmse)) {
    throw new InputError({
      file,
      reason: "the columns' scales do not fit a float32 network; change their units",
    });
  }
  const metadata = {
    ...network.metadata,
    "nadir.input_names": JSON.stringify(inputNames),
    "nadir.output_names": JSON.stringify(outputNames),
  };
  await writeOnnx(out, { ...network, metadata });

  const rows = data.inputs.length;
  if (flags.json) {
    const result = { trainingRmse, heldOutRmse, epochs, parameters, rows, seconds };
    return print(JSON.stringify({ ...result, file: out, inputNames, outputNames }));
  }
  const facts = [
    ["Network", `${widths.join(" → ")}, ${count(parameters, "parameter")}`],
    ["Training", `${count(rows, "row")}, ${count(epochs, "epoch")} in ${duration(seconds.train)}`],
    ["Training RMSE", trainingRmse.toPrecision(3)],
    ["Held-out RMSE", heldOutRmse?.toPrecision(3) ?? "none"],
  ];
  print(section(`Wrote ${printable(out)}`, columns(facts, "ll")));
}

function countParameters(widths: readonly number[]): number {
  const total = widths.slice(1).reduce((sum, width, layer) => sum + width * (widths[layer] + 1), 0);
  if (total <= MAX_PARAMETERS) return total;
  const reason = `--hidden gives ${fixed(total, 0)} parameters, but training takes at most ${fixed(MAX_PARAMETERS, 0)}`;
  throw new InputError({ reason });
}
