import { nadirArguments, type ShellLine } from "./shell-lines.ts";

/** The only `nadir` lines that are parsed and not run. */
const COSTLY: readonly { pattern: RegExp; reason: string }[] = [
  { pattern: /^data fetch (?!island)|hawaii37\//, reason: "needs a download" },
  { pattern: /--slurm/, reason: "needs a cluster" },
  { pattern: /^study/, reason: "trains networks and solves dozens of models" },
  { pattern: /^sample|runs\.csv|--refine/, reason: "needs hundreds of simulations" },
];

/** Why the tests do not run a line. They run `echo` and the cheap `nadir` lines. */
export function reasonNotRun(line: ShellLine): string | undefined {
  const words = nadirArguments(line);
  if (!words) return line.words[0] === "echo" ? undefined : "is not a nadir command";
  return COSTLY.find(({ pattern }) => pattern.test(words.join(" ")))?.reason;
}
