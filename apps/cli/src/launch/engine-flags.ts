import { statSync } from "node:fs";

/** A smaller input is read and built before the optimizing compiler starts. */
const LARGE_BYTES = 100_000;
/**
 * Reading and building run each loop once, so code that is ready early beats code that is inlined, and nearly all that
 * they allocate survives. Later engines have a quick compiler of their own, and lack some of these flags.
 */
const ONE_PASS_FLAGS = "--no-turbo-inlining --interrupt-budget=30000 --semi-space-growth-factor=16";

/** The flags that V8 should take for this command; mostly none. */
export function engineFlags([command, ...words]: readonly string[], engine = process.versions.v8): string {
  const runsOnce = command === "opf" || command === "solve";
  return runsOnce && engine.startsWith("11.3.") && words.some(isLargeFile) ? ONE_PASS_FLAGS : "";
}

export function setEngineFlags(flags: string): void {
  // V8 refuses the code that Node ships for its own modules once a flag has changed, so these load first.
  performance.now();
  for (const name of ["stdout", "stderr"]) Reflect.get(process, name);
  require("node:v8").setFlagsFromString(flags);
}

function isLargeFile(word: string): boolean {
  try {
    return (statSync(word, { throwIfNoEntry: false })?.size ?? 0) >= LARGE_BYTES;
  } catch {
    // The command itself reports a bad file.
    return false;
  }
}
