import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { Skipped } from "../harness/benchmark.ts";
import { packagePath } from "../harness/paths.ts";
import { runSolver } from "../harness/run-solver.ts";
import { buildIpoptDriver } from "./build-ipopt-driver.ts";
import { peerEnvironment } from "./peer-environment.ts";
import type { PeerRun, PeerSettings } from "./solve-with-ipopt.ts";

// Debian's packages belong to its own interpreter, which need not be the first on the PATH.
const PYTHON = process.env.NADIR_PYTHON ?? "/usr/bin/python3";

export type NetworkInput =
  { readonly column: number; readonly scale: number } | { readonly constant: number };

export interface GrayBoxJob {
  /** The model without the network. */
  readonly nl: string;
  /** Its start point, in the file's order. */
  readonly start: readonly number[];
  /** An ONNX file. */
  readonly network: string;
  readonly inputs: readonly NetworkInput[];
  /** The lower bound on every output. */
  readonly floor: number;
}

export function requirePytorch(): void {
  if (spawnSync(PYTHON, ["-c", "import onnx, torch"]).status !== 0) {
    throw new Skipped("it needs PyTorch. Run: apt-get install python3-torch python3-onnx");
  }
}

/** Ipopt, with the model's derivatives from the AMPL Solver Library and the network's from PyTorch. */
export function solveWithPytorch(job: GrayBoxJob, { options, threads }: PeerSettings): PeerRun {
  const jobPath = `${job.nl}.json`;
  writeFileSync(jobPath, JSON.stringify({ ...job, options, library: buildIpoptDriver().library }));
  return runSolver(PYTHON, [packagePath("peers/pytorch/gray_box.py"), jobPath], peerEnvironment(threads));
}
