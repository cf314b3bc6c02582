import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { Skipped } from "../harness/benchmark.ts";
import { packagePath } from "../harness/paths.ts";

const ASL_HEADERS = "/usr/include/ampl-netlib-solvers";
const INSTALL = "apt-get install g++ pkg-config coinor-libipopt-dev libamplsolver-dev libopenblas0-pthread";

/**
 * Compiles a folder of peers/ and links it once for each list of flags, unless these sources were compiled before.
 * Gives the folder of the outputs.
 */
export function compilePeer(name: string, links: readonly (readonly string[])[]): string {
  const ipopt = spawnSync("pkg-config", ["--modversion", "ipopt"], { encoding: "utf8" });
  if (ipopt.status !== 0 || !existsSync(ASL_HEADERS) || spawnSync("g++", ["--version"]).status !== 0) {
    throw new Skipped(`it needs Ipopt and the AMPL Solver Library. Run: ${INSTALL}`);
  }
  const sources = readdirSync(packagePath("peers", name)).map((file) => packagePath("peers", name, file));
  const hash = createHash("sha256").update(ipopt.stdout);
  for (const source of sources) hash.update(readFileSync(source));
  const folder = packagePath(".cache", `${name}-${hash.digest("hex").slice(0, 12)}`);
  if (!existsSync(folder)) compileInto(folder, sources, links);
  return folder;
}

function compileInto(
  folder: string,
  sources: readonly string[],
  links: readonly (readonly string[])[],
): void {
  mkdirSync(packagePath(".cache"), { recursive: true });
  const draft = mkdtempSync(`${folder}-draft-`);
  const run = (...args: string[]) => execFileSync("g++", args, { cwd: draft });
  try {
    const flags = execFileSync("pkg-config", ["--cflags", "ipopt"], { encoding: "utf8" }).trim().split(/\s+/);
    const units = sources.filter((source) => source.endsWith(".cpp"));
    run("-c", "-O2", "-fPIC", "-std=c++17", ...flags, "-isystem", ASL_HEADERS, ...units);
    const objects = readdirSync(draft);
    for (const link of links) run(...objects, ...link, "-lamplsolver", "-ldl");
    renameSync(draft, folder);
  } catch (error) {
    // Another process may have finished the same build first.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
