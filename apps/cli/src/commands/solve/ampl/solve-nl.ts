import { existsSync } from "node:fs";
import { readInputFile, writeFileAtomically } from "@nadir/files/node";
import { formatSol, type NlProblem, parseNl, type Result } from "@nadir/model";
import { checkOutputFile } from "../../../output/check-output-file.ts";
import { OUTPUT_KINDS } from "../../../output/output-kinds.ts";
import { log } from "../../../print/streams.ts";
import { versionLine } from "../../../print/version-line.ts";
import { runSolver } from "../../../solver/run-solver.ts";
import type { Settings } from "./ipopt-options.ts";

const [SUMMARY_LEVEL, ITERATION_LEVEL] = [3, 5];
const NL_TOLERANCE = 1e-8;

const stemOf = (file: string): string => file.replace(/\.nl$/i, "");

/** Reads an .nl file with the .row and .col files beside it. */
export async function readNl(file: string): Promise<NlProblem> {
  const readBeside = (name: string) => (existsSync(name) ? readInputFile(name) : undefined);
  return parseNl(await readInputFile(file), {
    file,
    rowNames: await readBeside(`${stemOf(file)}.row`),
    columnNames: await readBeside(`${stemOf(file)}.col`),
  });
}

/** Solves, logs by the print level, and writes the .sol file if that is wanted. */
export async function solveNl(file: string, problem: NlProblem, settings: Settings): Promise<Result> {
  const { printLevel = 0, usesDualStart, writesSol, ...chosen } = settings;
  const { model, duals } = problem;
  const solFile = `${stemOf(file)}.sol`;
  if (writesSol) checkOutputFile(solFile, OUTPUT_KINDS.solution, { inputs: [file] });
  if (printLevel >= SUMMARY_LEVEL) {
    log(
      `${versionLine()}: variables ${model.allVariables.length}, constraints ${model.allConstraints.length}\n`,
    );
  }
  const flags = { tol: NL_TOLERANCE, hessian: "exact", verbose: printLevel >= ITERATION_LEVEL } as const;
  const result = await runSolver(flags, (options) =>
    model.solve({ ...options, ...chosen, warmStart: usesDualStart ? duals : undefined }),
  );
  if (printLevel >= SUMMARY_LEVEL) log(summarize(result));
  if (writesSol) await writeFileAtomically(solFile, formatSol(result, problem, { solver: versionLine() }));
  return result;
}

/** The labels are Ipopt's, because callers search the log for them. */
function summarize({ iterations, objective, violation, optimalityError, seconds, status }: Result): string {
  return [
    "",
    `Number of Iterations....: ${iterations}`,
    `Objective...............: ${objective.toExponential(16)}`,
    `Constraint violation....: ${violation.toExponential(2)}`,
    `Overall NLP error.......: ${optimalityError.toExponential(2)}`,
    `Total seconds in Nadir = ${(seconds.build + seconds.solve).toFixed(3)}`,
    `EXIT: ${status}`,
  ].join("\n");
}
