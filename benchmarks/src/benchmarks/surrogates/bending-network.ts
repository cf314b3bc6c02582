import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { surrogateLayout } from "@nadir/stability";
import { packagePath } from "../../harness/paths.ts";
import { peerEnvironment } from "../../peers/peer-environment.ts";
import { THREAD_COUNTS } from "../../peers/peer-settings.ts";
import { PYTHON } from "../../peers/python.ts";
import { networkFile, networkFolder, readHawaii } from "./surrogate-runs.ts";

const SCRIPT = packagePath("networks/bending.py");

/** Deviations over dispatches within the units' limits. Both are 0 for an affine network. */
export interface Bending {
  /** Of a hidden unit's slope, which lies between 0 and 1: the root mean square over the units. */
  readonly slopes: number;
  /** Of the mean output's gradient, relative to its mean. */
  readonly gradient: number;
}

async function runScript(action: string, scratchFolder: string, ...files: string[]): Promise<string> {
  const { grid, data } = await readHawaii();
  const { units } = surrogateLayout(grid);
  const ranges = [...units.map(({ mwLimits }) => mwLimits), ...units.map(({ mvarLimits }) => mvarLimits)];
  const limits = ranges.map(({ min, max }) => [min, max]);
  const dispatches = join(scratchFolder, "dispatches.json");
  writeFileSync(dispatches, JSON.stringify({ rows: data.inputs.map((row) => Array.from(row)), limits }));
  const env = peerEnvironment(Math.max(...THREAD_COUNTS));
  return execFileSync(PYTHON, [SCRIPT, action, dispatches, ...files], { env, encoding: "utf8" });
}

/** The shape of the study's 68M network, fitted to the published 578k. It is made on first use. */
export async function bendingNetwork(scratchFolder: string): Promise<string> {
  const key = createHash("sha256").update(readFileSync(SCRIPT)).digest("hex").slice(0, 16);
  const file = join(networkFolder(), `68M-bending-${key}.onnx`);
  mkdirSync(networkFolder(), { recursive: true });
  if (!existsSync(file)) await runScript("make", scratchFolder, await networkFile("578k"), file);
  return file;
}

export async function measureBending(network: string, scratchFolder: string): Promise<Bending> {
  return JSON.parse(await runScript("measure", scratchFolder, network));
}
