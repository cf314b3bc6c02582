import { writeFileSync } from "node:fs";
import { packagePath } from "../harness/paths.ts";
import { runSolver } from "../harness/run-solver.ts";
import { buildIpoptDriver } from "./build-ipopt-driver.ts";
import { peerEnvironment } from "./peer-environment.ts";
import { PYTHON, requirePython } from "./python.ts";
import type { PeerRun, PeerSettings } from "./solve-with-ipopt.ts";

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
  requirePython(["torch", "onnx"]);
}

/** Ipopt, with the model's derivatives from the AMPL Solver Library and the network's from PyTorch. */
export function solveWithPytorch(job: GrayBoxJob, { options, threads }: PeerSettings): PeerRun {
  const jobPath = `${job.nl}.json`;
  writeFileSync(jobPath, JSON.stringify({ ...job, options, library: buildIpoptDriver().library }));
  return runSolver(PYTHON, [packagePath("peers/pytorch/gray_box.py"), jobPath], peerEnvironment(threads));
}
