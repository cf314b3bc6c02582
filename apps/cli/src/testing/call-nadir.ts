import { vi } from "vitest";
import { main } from "../../dist/index.js";

interface Surroundings {
  readonly cwd?: string;
  /** Variables to add to the environment. */
  readonly env?: Readonly<Record<string, string | undefined>>;
}

let lastCall: Promise<unknown> = Promise.resolve();

/** Runs the built command in this process, which saves starting and warming up another. Calls take turns. */
export function callNadir(commandLine: readonly string[], surroundings: Surroundings = {}) {
  const call = lastCall.then(() => capture(commandLine, surroundings));
  lastCall = call.catch(() => undefined);
  return call;
}

async function capture(commandLine: readonly string[], { cwd = process.cwd(), env = {} }: Surroundings) {
  const home = process.cwd();
  const output = { stdout: "", stderr: "" };
  const spies = (["stdout", "stderr"] as const).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text) => {
      output[name] += text;
      return true;
    }),
  );
  try {
    process.chdir(cwd);
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    const status = await main(commandLine);
    return { status, ...output };
  } finally {
    vi.unstubAllEnvs();
    process.chdir(home);
    for (const spy of spies) spy.mockRestore();
  }
}
