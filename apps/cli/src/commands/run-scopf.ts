import { basename } from "node:path";
import { island } from "@nadir/examples";
import { InputError } from "@nadir/files";
import { isSolved } from "@nadir/model";
import { readCase } from "@nadir/power/node";
import { blameCase } from "../blame-case.ts";
import { EXIT_STATUS, type ExitStatus } from "../exit-status.ts";
import { writeOut } from "../options/out-flag.ts";
import { describeScopf, settingRows } from "../print/describe-scopf.ts";
import { describeOutsideRange } from "../print/describe-verification.ts";
import { print, warn } from "../print/streams.ts";
import { readSurrogate } from "../read-surrogate.ts";
import { type Answer, type Problem, solveOnce } from "../scopf/solve-once.ts";
import type { ScopfFlags } from "./scopf.ts";

export async function runScopf(givenCase: string | undefined, flags: ScopfFlags): Promise<ExitStatus> {
  const { caseFile, surrogateFiles } = chooseFiles(givenCase, flags);
  checkFlags(flags, surrogateFiles.length > 0);

  const started = performance.now();
  const { grid, contingencies, warnings } = await readOutages(caseFile, flags);
  const { minFrequency, formulation, device, kkt, response, slackPrice } = flags;
  const surrogate = (await Promise.all(surrogateFiles.map(readSurrogate))).map((read) => ({
    ...read,
    minFrequency,
    formulation,
    device,
    kkt,
  }));
  const read = (performance.now() - started) / 1000;

  const postOutageLimits = flags.postOutageLimits === "on";
  const options = { contingencies, postOutageLimits, response, slackPrice, surrogate };
  const noted = new Set<string>();
  const note = (notes: readonly string[]): void => {
    const fresh = [...new Set(notes)].filter((warning) => !noted.has(warning));
    for (const warning of fresh) noted.add(warning);
    warn(fresh);
  };
  note(warnings);
  const problem = { caseFile, grid, options, flags, note };
  const answered = await blameCase(caseFile, () => answer(problem));
  const { study, outcome, simulated, refinement } = answered;
  if (isSolved(outcome)) note(describeOutsideRange(outcome.predicted?.outsideRange ?? []));

  const seconds = { read: read + study.seconds.load, ...outcome.seconds };
  const report = { ...outcome, seconds, simulated, refinement, warnings: [...noted] };
  const networks = study.floor?.networks ?? [];
  const setting = {
    caseName: basename(caseFile),
    grid,
    contingencies: study.scopf.listed,
    isScreened: study.scopf.isScreened,
    response,
    slackPrice,
    postOutageLimits,
    surrogate: networks[0] && {
      name: networks.map(({ file }) => (file === undefined ? "refined" : basename(file))).join(", "),
      parameterCount: networks.reduce((total, { network }) => total + network.parameterCount, 0),
      formulation,
    },
  };
  print(flags.json ? JSON.stringify(report, undefined, 2) : describeScopf(setting, report));
  await writeOut(flags, report);
  if (flags.report !== undefined) {
    const { writeHtmlReport } = await import("../scopf/write-html-report.ts");
    const settings = Object.fromEntries(settingRows(setting, report));
    await writeHtmlReport(flags.report, problem, {
      ...answered,
      name: setting.caseName,
      settings,
      warnings: report.warnings,
    });
  }
  return isSolved(outcome) && simulated?.holds !== false ? EXIT_STATUS.done : EXIT_STATUS.unsolved;
}

async function answer(problem: Problem): Promise<Answer> {
  const { verify, refine } = problem.flags;
  if (!verify && !refine) return solveOnce(problem);
  // Imported here, so that a plain solve does not wait for the worker pool to load.
  const { solveAndSimulate } = await import("../scopf/solve-and-simulate.ts");
  return solveAndSimulate(problem);
}

function checkFlags(
  { writeNl, formulation, refine, saveSurrogate }: ScopfFlags,
  hasSurrogate: boolean,
): void {
  if (writeNl !== undefined && (hasSurrogate || refine) && formulation === "gray-box") {
    throw new InputError({
      place: "--write-nl",
      reason: "an .nl file cannot hold a gray-box network; use --formulation full-space or reduced-space",
    });
  }
  if (saveSurrogate !== undefined && !refine)
    throw new InputError({ place: "--save-surrogate", reason: "there is no new network without --refine" });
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
