import { basename } from "node:path";
import { island } from "@nadir/examples";
import { InputError } from "@nadir/files";
import { readCase } from "@nadir/power/node";
import { buildStudy, isSolved, type Surrogate, solveStudy } from "@nadir/scopf-study";
import { blameCase } from "../blame-case.ts";
import { EXIT_STATUS, type ExitStatus } from "../exit-status.ts";
import { describeScopf } from "../print/describe-scopf.ts";
import { print, warn } from "../print/streams.ts";
import { runSolver } from "../run-solver.ts";
import type { ScopfFlags } from "./scopf.ts";

export async function runScopf(givenCase: string | undefined, flags: ScopfFlags): Promise<ExitStatus> {
  const { caseFile, surrogateFile } = chooseFiles(givenCase, flags);
  if (flags.writeNl !== undefined && surrogateFile !== undefined && flags.formulation !== "full-space") {
    throw new InputError({
      place: "--write-nl",
      reason: `an .nl file cannot hold a ${flags.formulation} network; use --formulation full-space`,
    });
  }

  const started = performance.now();
  const {
    grid,
    contingencies,
    warnings: caseWarnings,
  } = await readCase(caseFile, { contingencies: flags.contingencies, required: ["rop", "inl", "con"] });
  const surrogate = surrogateFile === undefined ? undefined : await readSurrogate(surrogateFile, flags);
  const read = (performance.now() - started) / 1000;

  const postOutageLimits = flags.postOutageLimits === "on";
  const study = await blameCase(caseFile, () =>
    buildStudy(grid, { contingencies, postOutageLimits, surrogate }),
  );
  const warnings = [...caseWarnings, ...study.scopf.warnings];
  warn(warnings);
  if (flags.writeNl !== undefined) {
    const { writeNlFiles } = await import("../write-nl-files.ts");
    await writeNlFiles(flags.writeNl, study.scopf.model);
  }
  const outcome = await runSolver(flags, (options) =>
    solveStudy(study, { ...options, method: flags.method }),
  );

  const report = { ...outcome, seconds: { read: read + study.seconds.load, ...outcome.seconds }, warnings };
  const setting = {
    caseName: basename(caseFile),
    grid,
    contingencies,
    postOutageLimits,
    surrogate: surrogate && {
      name: basename(surrogate.file),
      parameterCount: surrogate.network.parameterCount,
      formulation: flags.formulation,
    },
  };
  print(flags.json ? JSON.stringify(report, undefined, 2) : describeScopf(setting, report));
  return isSolved(outcome) ? EXIT_STATUS.done : EXIT_STATUS.unsolved;
}

function chooseFiles(
  caseFile: string | undefined,
  { surrogate }: ScopfFlags,
): { caseFile: string; surrogateFile: string | undefined } {
  if (caseFile !== undefined) return { caseFile, surrogateFile: surrogate };
  return { caseFile: island.raw, surrogateFile: surrogate ?? island.onnx };
}

async function readSurrogate(
  file: string,
  { minFrequency, formulation, device, kkt }: ScopfFlags,
): Promise<Surrogate & { file: string }> {
  // Imported here, so that a run without a surrogate loads no ONNX code.
  const [{ readOnnx }] = await Promise.all([import("@nadir/onnx/node"), import("@nadir/onnx")]);
  return { network: await readOnnx(file), file, minFrequency, formulation, device, kkt };
}
