import type { TrainingOptions } from "@nadir/nn";
import { Presets, SingleBar } from "cli-progress";

/**
 * Shows the training's progress on standard error, if that is a terminal. The bar changes no terminal
 * mode and catches no signal, so Ctrl-C ends the synchronous training at once and leaves nothing to restore.
 */
export function withProgressBar<Result>(work: (onProgress: TrainingOptions["onProgress"]) => Result): Result {
  if (!process.stderr.isTTY || process.env.TERM === "dumb") return work(undefined);
  const bar = new SingleBar(
    {
      format: "{bar} epoch {value} of at most {total}, held-out RMSE {error}",
      barsize: 20,
      stream: process.stderr,
      clearOnComplete: true,
      gracefulExit: false,
      linewrap: true,
    },
    Presets.shades_classic,
  );
  try {
    return work(({ epoch, maxEpochs, heldOutRmse }) => {
      const payload = { error: heldOutRmse?.toPrecision(3) };
      if (epoch === 1) bar.start(maxEpochs, epoch, payload);
      else bar.update(epoch, payload);
    });
  } finally {
    bar.stop();
  }
}
