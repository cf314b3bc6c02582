import { type Options, Presets, SingleBar } from "cli-progress";
import { isInteractive } from "./streams.ts";

/**
 * A bar on standard error, if that is a terminal. It changes no terminal mode and catches no signal,
 * so Ctrl-C ends synchronous work at once and leaves nothing to restore.
 */
export function progressBar(options: Options): SingleBar | undefined {
  if (!isInteractive()) return undefined;
  return new SingleBar(
    {
      barsize: 20,
      stream: process.stderr,
      clearOnComplete: true,
      gracefulExit: false,
      linewrap: true,
      ...options,
    },
    Presets.shades_classic,
  );
}
