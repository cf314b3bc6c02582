import { basename } from "node:path";
import { island } from "@nadir/examples";
import { InputError } from "@nadir/files";
import { readCase } from "@nadir/power/node";
import { buildStudy, isSolved, solveStudy } from "@nadir/scopf-study";
import { blameCase } from "../blame-case.ts";
import { EXIT_STATUS, type ExitStatus } from "../exit-status.ts";
import { writeOut } from "../options/out-flag.ts";
import { describeScopf } from "../print/describe-scopf.ts";
import { print, warn } from "../print/streams.ts";
import { readSurrogate } from "../read-surrogate.ts";
import { runSolver } from "../run-solver.ts";
import type { ScopfFlags } from "./scopf.ts";

export async function runScopf(givenCase: string | undefined, flags: ScopfFlags): Promise<ExitStatus> {
  const { caseFile, surrogateFiles } = chooseFiles(givenCase, flags);
  if (flags.writeNl !== undefined && surrogateFiles.length > 0 && flags.formulation !== "full-space") {
    throw new InputError({
      place: "--write-nl",
      reason: `an .nl file cannot hold a ${flags.formulation} network; use --formulation full-space`,
    });
  }

  const started = performance.now();
  const { grid, contingencies, warnings: caseWarnings } = await readOutages(caseFile, flags);
  const { minFrequency, formulation, device, kkt } = flags;
  const surrogate = (await Promise.all(surrogateFiles.map(readSurrogate))).map((read) => ({
    ...read,
    minFrequency,
    formulation,
    device,
    kkt,
  }));
  const read = (performance.now() - started) / 1000;

  const { response, slackPrice } = flags;
  const postOutageLimits = flags.postOutageLimits === "on";
  const study = await blameCase(caseFile, () =>
    buildStudy(grid, { contingencies, postOutageLimits, response, slackPrice, surrogate }),
  );
  const warnings = [...caseWarnings, ...study.scopf.warnings];
  warn(warnings);
  const { model, isScreened, listed } = study.scopf;
  const writeModel = async (): Promise<void> => {
    if (flags.writeNl === undefined) return;
    const { writeNlFiles } = await import("../write-nl-files.ts");
    await writeNlFiles(flags.writeNl, model);
  };
  if (!isScreened) await writeModel();
  const outcome = await runSolver(flags, (options) =>
    solveStudy(study, { ...options, method: flags.method }),
  );
  // A screened model is complete only now.
  if (isScreened) await writeModel();

  const report = { ...outcome, seconds: { read: read + study.seconds.load, ...outcome.seconds }, warnings };
  const setting = {
    caseName: basename(caseFile),
    grid,
    contingencies: listed,
    isScreened,
    response,
    slackPrice,
    postOutageLimits,
    surrogate: surrogate[0] && {
      name: surrogate.map(({ file }) => basename(file)).join(", "),
      parameterCount: surrogate.reduce((total, { network }) => total + network.parameterCount, 0),
      formulation,
    },
  };
  print(flags.json ? JSON.stringify(report, undefined, 2) : describeScopf(setting, report));
  await writeOut(flags, report);
  return isSolved(outcome) ? EXIT_STATUS.done : EXIT_STATUS.unsolved;
}

/** A PSS/E case comes with its side files; the other formats need none. */
async function readOutages(caseFile: string, { contingencies: list }: ScopfFlags) {
  const isEveryOutage = list?.toLowerCase() === "n-1";
  const standsAlone = /\.(m|json)$/i.test(caseFile);
  const read = await readCase(caseFile, {
    contingencies: isEveryOutage ? undefined : list,
    required: standsAlone ? [] : isEveryOutage ? ["rop"] : ["rop", "inl", "con"],
  });
  const hasNoList = standsAlone && list === undefined && read.contingencies.length === 0;
  return { ...read, contingencies: isEveryOutage || hasNoList ? ("n-1" as const) : read.contingencies };
}

function chooseFiles(
  caseFile: string | undefined,
  { surrogate }: ScopfFlags,
): { caseFile: string; surrogateFiles: readonly string[] } {
  if (caseFile !== undefined) return { caseFile, surrogateFiles: surrogate ?? [] };
  return { caseFile: island.raw, surrogateFiles: surrogate ?? [island.onnx] };
}
