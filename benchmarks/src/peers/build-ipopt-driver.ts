import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Skipped } from "../harness/benchmark.ts";
import { packagePath } from "../harness/paths.ts";

const ASL_HEADERS = "/usr/include/ampl-netlib-solvers";
const INSTALL = "apt-get install g++ pkg-config coinor-libipopt-dev libamplsolver-dev libopenblas0-pthread";

/** Compiles peers/ipopt as a program and as a shared library, unless these sources were compiled before. */
export function buildIpoptDriver(): { executable: string; library: string } {
  const ipopt = spawnSync("pkg-config", ["--modversion", "ipopt"], { encoding: "utf8" });
  if (ipopt.status !== 0 || !existsSync(ASL_HEADERS) || spawnSync("g++", ["--version"]).status !== 0) {
    throw new Skipped(`it needs Ipopt and the AMPL Solver Library. Run: ${INSTALL}`);
  }
  const sources = readdirSync(packagePath("peers/ipopt")).map((name) => packagePath("peers/ipopt", name));
  const hash = createHash("sha256").update(ipopt.stdout);
  for (const source of sources) hash.update(readFileSync(source));
  const folder = packagePath(".cache", `ipopt-${hash.digest("hex").slice(0, 12)}`);
  if (!existsSync(folder)) compileInto(folder, sources);
  return { executable: join(folder, "ipopt-driver"), library: join(folder, "ipopt-driver.so") };
}

function compileInto(folder: string, sources: readonly string[]): void {
  mkdirSync(packagePath(".cache"), { recursive: true });
  const draft = mkdtempSync(`${folder}-draft-`);
  const run = (...args: string[]) => execFileSync("g++", args, { cwd: draft });
  try {
    const flags = execFileSync("pkg-config", ["--cflags", "ipopt"], { encoding: "utf8" }).trim().split(/\s+/);
    const units = sources.filter((source) => source.endsWith(".cpp"));
    run("-c", "-O2", "-fPIC", "-std=c++17", ...flags, "-isystem", ASL_HEADERS, ...units);
    const link = [...readdirSync(draft), "-lipopt", "-lamplsolver", "-ldl"];
    run("-o", "ipopt-driver", ...link);
    run("-shared", "-o", "ipopt-driver.so", ...link);
    renameSync(draft, folder);
  } catch (error) {
    // Another process may have finished the same build first.
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
