import { formatIteration, type Iteration, iterationHeader, type SolveOptions } from "@nadir/model";
import type { SolverFlags } from "../options/solver-flags.ts";
import { significant } from "../print/format.ts";
import { type ShowStatus, startStatusLine } from "../print/status-line.ts";
import { clearStatus, log } from "../print/streams.ts";

const ROWS_PER_HEADER = 20;

interface Controls {
  /** From then on, the first Ctrl-C ends the process. */
  stopCatching(): void;
  /** Undefined unless a terminal is watching. */
  readonly showStatus: ShowStatus | undefined;
}

/** Runs a solve with the user's options, and shows its progress. The first Ctrl-C ends it at its last iterate; a second ends the process. */
export async function runSolver<Solved>(
  flags: SolverFlags,
  solve: (options: SolveOptions, controls: Controls) => Promise<Solved>,
): Promise<Solved> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort();
  process.once("SIGINT", interrupt);
  const stopCatching = (): void => void process.off("SIGINT", interrupt);
  const showStatus = startStatusLine();
  const options: SolveOptions = {
    tolerance: flags.tol,
    hessian: flags.hessian,
    signal: controller.signal,
    ...(flags.maxIter !== undefined && { maxIterations: flags.maxIter }),
    ...(flags.timeLimit !== undefined && { timeLimit: flags.timeLimit }),
    ...(flags.threads !== undefined && { threads: flags.threads }),
    ...(showStatus && { onIteration: (iteration) => showStatus(() => describeIteration(iteration)) }),
    ...(flags.verbose && { onIteration: logIteration }),
  };
  try {
    return await solve(options, { stopCatching, showStatus });
  } finally {
    stopCatching();
    clearStatus();
  }
}

function logIteration(iteration: Iteration): void {
  if (iteration.iteration % ROWS_PER_HEADER === 0) log(iterationHeader);
  log(formatIteration(iteration));
}

function describeIteration({ iteration, phase, objective, primalInfeasibility }: Iteration): string {
  const aim = phase === "restoration" ? "restoring feasibility" : `objective ${significant(objective)}`;
  return `iteration ${iteration}, ${aim}, violation ${primalInfeasibility.toExponential(1)}`;
}
