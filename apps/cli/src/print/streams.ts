import { printable } from "@nadir/files";
import { createColors } from "picocolors";

/** Colour is for a terminal only. */
export const style = createColors(
  Boolean(process.stdout.isTTY) && !process.env.NO_COLOR && process.env.TERM !== "dumb",
);

let printed = false;

export function hasPrinted(): boolean {
  return printed;
}

/** Results go to standard output. */
export function print(text: string): void {
  printed = true;
  process.stdout.write(`${text}\n`);
}

/** Errors, warnings and progress go to standard error. */
export function log(text: string): void {
  process.stderr.write(`${text}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) log(`warning: ${printable(warning)}`);
}

/** Call it before a command prints. */
export function openStreams(): void {
  printed = false;
  process.stdout.off("error", onOutputError).on("error", onOutputError);
  process.stderr.off("error", onLogError).on("error", onLogError);
}

function onOutputError(error: NodeJS.ErrnoException): void {
  if (error.code !== "EPIPE") log(`nadir: cannot write the output: ${error.message}`);
  onLogError(error);
}

/** A reader such as `head` may leave early. That is no fault, and the exit status stays that of the work. */
function onLogError({ code }: NodeJS.ErrnoException): void {
  if (code !== "EPIPE") process.exit(1);
}
