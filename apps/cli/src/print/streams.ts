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
  clearStatus();
  printed = true;
  process.stdout.write(`${text}\n`);
}

/** Errors, warnings and progress go to standard error. */
export function log(text: string): void {
  clearStatus();
  process.stderr.write(`${text}\n`);
}

/** Whether standard error can show a line that is redrawn. */
export function isInteractive(): boolean {
  return Boolean(process.stderr.isTTY) && process.env.TERM !== "dumb";
}

const ERASE_LINE = "\r\u001b[K";
let hasStatus = false;

/** A line that lasts until the next one, or any other output. It must not wrap, or only its end would be erased. */
export function drawStatus(text: string): void {
  hasStatus = true;
  process.stderr.write(ERASE_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
}

export function clearStatus(): void {
  if (hasStatus) process.stderr.write(ERASE_LINE);
  hasStatus = false;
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
