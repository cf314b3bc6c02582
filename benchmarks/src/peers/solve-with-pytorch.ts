import { writeFileSync } from "node:fs";
import { packagePath } from "../harness/paths.ts";
import { runSolver } from "../harness/run-solver.ts";
import { buildIpoptDriver } from "./build-ipopt-driver.ts";
import { peerEnvironment } from "./peer-environment.ts";
import { PYTHON, requirePython } from "./python.ts";
import type { PeerRun, PeerSettings } from "./solve-with-ipopt.ts";

export type NetworkInput =
  { readonly column: number; readonly scale: number } | { readonly constant: number };

export interface PytorchJob {
  /** The model without the network. */
  readonly nl: string;
  /** An ONNX file. */
  readonly network: string;
}

export interface GrayBoxJob extends PytorchJob {
  /** The model's start point, in the file's order. */
  readonly start: readonly number[];
  readonly inputs: readonly NetworkInput[];
  /** The lower bound on every output. */
  readonly floor: number;
}

export function requirePytorch(): void {
  requirePython(["torch", "onnx"]);
}

export function solveWithPytorch(job: GrayBoxJob, settings: PeerSettings): PeerRun {
  return runPytorchScript("gray_box.py", job, settings);
}

/** Ipopt, with the model's derivatives from the AMPL Solver Library and the network's from a script in peers/pytorch. */
export function runPytorchScript<Printed extends PeerRun>(
  script: string,
  job: PytorchJob,
  { options, threads, precision, timeLimit }: PeerSettings,
): Printed {
  const jobPath = `${job.nl}.json`;
  writeFileSync(jobPath, JSON.stringify({ ...job, options, precision, library: buildIpoptDriver().library }));
  return runSolver<Printed>(
    PYTHON,
    [packagePath("peers/pytorch", script), jobPath],
    peerEnvironment(threads),
    timeLimit,
  );
}
