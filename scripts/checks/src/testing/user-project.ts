import { execFile } from "node:child_process";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { afterAll } from "vitest";
import { ROOT } from "../workspace.ts";

/** A folder outside the checkout, which goes when the file's tests end. */
export async function scratchFolder(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), "nadir-install-"));
  afterAll(() => rm(folder, { recursive: true }), 60_000);
  return folder;
}

/** This process's environment without the ways into the checkout that pnpm adds. */
function userEnvironment(): NodeJS.ProcessEnv {
  const fromPnpm = /^(NODE_PATH|NODE_ENV|npm_(?!config_(registry|cache|userconfig)$).*)$/;
  const kept = Object.entries(process.env).filter(([name]) => !fromPnpm.test(name));
  const path = (process.env.PATH ?? "").split(delimiter).filter((folder) => !folder.startsWith(ROOT));
  return { ...Object.fromEntries(kept), PATH: path.join(delimiter) };
}

/** Runs a program in the project, and gives its output. It throws unless the exit status is 0. */
export type Run = (program: string, ...commandLine: string[]) => Promise<string>;

/** Makes an empty npm project, and installs `packages` into it with plain npm. */
export async function userProject(
  folder: string,
  { packages, env }: { packages: readonly string[]; env?: NodeJS.ProcessEnv },
): Promise<Run> {
  await mkdir(folder);
  await writeFile(join(folder, "package.json"), '{ "type": "module" }');
  const options = { cwd: folder, env: { ...userEnvironment(), ...env } };
  const run: Run = (program, ...commandLine) =>
    promisify(execFile)(program, commandLine, options).then(
      ({ stdout }) => stdout,
      (error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`)),
    );
  await run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...packages);
  return run;
}
