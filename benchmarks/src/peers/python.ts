import { spawnSync } from "node:child_process";
import { Skipped } from "../harness/benchmark.ts";

// Debian's packages belong to its own interpreter, which need not be the first on the PATH.
export const PYTHON = process.env.NADIR_PYTHON ?? "/usr/bin/python3";

export function requirePython(modules: readonly string[]): void {
  if (spawnSync(PYTHON, ["-c", `import ${modules.join(", ")}`]).status === 0) return;
  const packages = modules.map((name) => `python3-${name}`).join(" ");
  throw new Skipped(
    `it needs Python with ${modules.join(" and ")}. Run: apt-get install ${packages} libopenblas0-pthread`,
  );
}
