import { createColors } from "picocolors";

/** Colour is for a terminal only. */
export const style = createColors(
  Boolean(process.stdout.isTTY) && !process.env.NO_COLOR && process.env.TERM !== "dumb",
);

/** Results go to standard output. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Errors, warnings and progress go to standard error. */
export function log(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) log(`warning: ${warning}`);
}

/** A reader such as `head` may leave early. That is no fault, and the exit status stays that of the work. */
export function tolerateClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EPIPE") return;
      if (stream === process.stdout) log(`nadir: cannot write the output: ${error.message}`);
      process.exit(1);
    });
  }
}
