import {
  type ChildProcessWithoutNullStreams,
  type SpawnOptionsWithoutStdio,
  spawn,
} from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

const COMMAND = fileURLToPath(new URL("../../bin/nadir.js", import.meta.url));

/** Runs the built command in its own process. `steer` may act on the process while it runs. */
export async function runNadir(
  commandLine: string[],
  steer?: (child: ChildProcessWithoutNullStreams) => void,
  options: SpawnOptionsWithoutStdio = {},
) {
  const child = spawn(process.execPath, [COMMAND, ...commandLine], options);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  steer?.(child);
  const [status] = await once(child, "close");
  return { status, ...output };
}
