import type { Precision } from "@nadir/nn";
import { type Run, runSolver } from "../harness/run-solver.ts";
import { buildIpoptDriver } from "./build-ipopt-driver.ts";
import { peerEnvironment } from "./peer-environment.ts";

export interface PeerSettings {
  /** Ipopt's options, each as name=value. */
  readonly options: readonly string[];
  readonly threads: number;
  /** Of a network's derivatives; its values are always float64. By default float64. */
  readonly precision?: Precision;
  /** In seconds, after which the process is stopped. */
  readonly timeLimit?: number | undefined;
}

export interface PeerRun extends Run {
  readonly version: string;
  readonly peakMegabytes: number;
  /** The variables and the rows' values, in the file's order. */
  readonly x: readonly number[];
  readonly rows: readonly number[];
}

export function solveWithIpopt(nlPath: string, { options, threads, timeLimit }: PeerSettings): PeerRun {
  return runSolver(buildIpoptDriver().executable, [nlPath, ...options], peerEnvironment(threads), timeLimit);
}
