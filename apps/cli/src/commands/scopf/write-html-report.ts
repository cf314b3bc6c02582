import { findDyr } from "@nadir/dynamics/node";
import { InputError } from "@nadir/files";
import { writeFileAtomically } from "@nadir/files/node";
import { buildReport, formatReport, type ReportOptions, type StudyReport } from "@nadir/report";
import type { SolvedCase } from "@nadir/stability";
import { pooledRunner } from "@nadir/stability/node";
import { warn } from "../../print/streams.ts";
import { versionLine } from "../../print/version-line.ts";
import { readDynamics } from "../../simulation/read-dynamics.ts";
import type { Problem } from "./solve-problem.ts";

type Findings = SolvedCase & Pick<StudyReport, "name" | "settings" | "warnings">;

/** `--report`. What it solves and simulates goes into the file alone. */
export async function writeHtmlReport(
  file: string,
  problem: Problem,
  findings: Findings,
): Promise<StudyReport> {
  const { caseFile, grid, flags } = problem;
  const options: ReportOptions = {
    ...findings,
    settings: { ...findings.settings, "Made by": versionLine() },
    scopf: problem.options,
    solve: {
      tolerance: flags.tol,
      hessian: flags.hessian,
      maxIterations: flags.maxIter,
      timeLimit: flags.timeLimit,
      threads: flags.threads,
    },
    minFrequency: problem.minFrequency,
  };
  const dyr = flags.dyr ?? findDyr(caseFile);
  const report = await (dyr === undefined
    ? buildReport(grid, options)
    : withSimulation(problem, options)
  ).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    const warning = `the report has no simulation: ${error.message}`;
    warn([warning]);
    return buildReport(grid, { ...options, warnings: [...findings.warnings, warning] });
  });
  await writeFileAtomically(file, formatReport(report, { format: "html" }));
  return report;
}

async function withSimulation(
  { caseFile, grid, flags }: Problem,
  options: ReportOptions,
): Promise<StudyReport> {
  const { records, options: simulation, warnings } = await readDynamics(caseFile, flags);
  const { run, close } = pooledRunner(grid, records, simulation);
  try {
    return await buildReport(grid, {
      ...options,
      settings: {
        ...options.settings,
        "Loads in simulation": flags.loadModel ?? "by their records, else impedance",
      },
      warnings: [...(options.warnings ?? []), ...warnings],
      records,
      simulation,
      run,
    });
  } finally {
    await close();
  }
}
