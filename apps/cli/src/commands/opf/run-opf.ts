import { basename } from "node:path";
import { isSolved } from "@nadir/model";
import { buildOpf } from "@nadir/power";
import { EXIT_STATUS, type ExitStatus } from "../../exit-status.ts";
import { blameCase } from "../../grid/blame-case.ts";
import { readDispatchCase } from "../../grid/read-dispatch-case.ts";
import { writeOut } from "../../options/out-flag.ts";
import { print, warn } from "../../print/streams.ts";
import { runSolver } from "../../solver/run-solver.ts";
import { describeOpf } from "./describe-opf.ts";
import { FORM_TITLES, type OpfFlags } from "./flags.ts";

export async function runOpf(caseFile: string, flags: OpfFlags): Promise<ExitStatus> {
  const started = performance.now();
  const { grid, warnings: caseWarnings } = await readDispatchCase(caseFile, flags, {
    sideFiles: ["rop"],
    responds: false,
  });
  const read = performance.now();
  const { form, lineLimits, switchedShunts } = flags;
  const opf = await blameCase(caseFile, () => buildOpf(grid, { form, lineLimits, switchedShunts }));
  const built = performance.now();
  const warnings = [...caseWarnings, ...opf.warnings];
  warn(warnings);
  if (flags.writeNl !== undefined) {
    const { writeNlFiles } = await import("../../output/write-nl-files.ts");
    await writeNlFiles(flags.writeNl, opf.model);
  }

  const result = await runSolver(flags, (options) => opf.model.solve(options));
  const { status, message, objective, iterations, violation, worstRows, size, seconds } = result;
  const solved = isSolved({ status });
  const report = {
    status,
    message,
    objective,
    objectiveKind: opf.objectiveKind,
    iterations,
    violation,
    worstRows,
    form,
    loadScale: flags.loadScale,
    size,
    seconds: { read: (read - started) / 1000, ...seconds, build: (built - read) / 1000 + seconds.build },
    dispatch: opf.dispatch(result),
    buses: opf.buses(result),
    ...(opf.base.shunts.length > 0 && { shunts: opf.shunts(result) }),
    binding: solved ? opf.bindingLimits(result) : [],
    warnings,
  };
  if (flags.writeCase !== undefined || flags.writeDispatch !== undefined) {
    const { writeOptimum } = await import("../../output/write-optimum.ts");
    const notes = await writeOptimum(
      caseFile,
      solved ? { ...report, grid: opf.gridAt(result) } : undefined,
      flags,
    );
    warn(notes);
    warnings.push(...notes);
  }
  print(
    flags.json
      ? JSON.stringify(report, undefined, 2)
      : describeOpf(
          { caseName: basename(caseFile), grid, rules: flags, solved, equations: FORM_TITLES[form] },
          report,
        ),
  );
  await writeOut(flags, report);
  if (flags.report !== undefined) {
    const { writeOpfReport } = await import("./write-opf-report.ts");
    await writeOpfReport(flags.report, grid, flags, { opf, result, name: basename(caseFile), warnings });
  }
  return solved ? EXIT_STATUS.done : EXIT_STATUS.unsolved;
}
