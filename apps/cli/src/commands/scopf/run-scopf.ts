import { basename } from "node:path";
import { island } from "@nadir/examples";
import { InputError } from "@nadir/files";
import { isSolved } from "@nadir/model";
import { chooseFloor, costOfStability, type Outcome, type SolvedCase } from "@nadir/stability";
import { EXIT_STATUS, type ExitStatus } from "../../exit-status.ts";
import { blameCase } from "../../grid/blame-case.ts";
import { describeUnstatedFrequency } from "../../grid/describe-grid.ts";
import { writeOut } from "../../options/out-flag.ts";
import { fixed } from "../../print/format.ts";
import { print, warn } from "../../print/streams.ts";
import { describeScopf, settingRows } from "./describe-scopf.ts";
import { shedBeforehand } from "./describe-security.ts";
import { describeFailure, describeOutsideRange } from "./describe-verification.ts";
import type { ScopfFlags } from "./flags.ts";
import { readOutages } from "./read-outages.ts";
import { readSurrogate } from "./read-surrogate.ts";
import { solveProblem } from "./solve-problem.ts";

export async function runScopf(givenCase: string | undefined, flags: ScopfFlags): Promise<ExitStatus> {
  const { caseFile, surrogateFiles } = chooseFiles(givenCase, flags);
  checkFlags(flags, surrogateFiles.length > 0);

  const started = performance.now();
  const { grid, contingencies, warnings } = await readOutages(caseFile, flags);
  const { formulation, device, kkt, slackPrice, bestEffort, lineLimits, switchedShunts } = flags;
  const response = bestEffort ? "saturating" : flags.response;
  const minFrequency = chooseFloor(grid, flags.minFrequency);
  const surrogate = (await Promise.all(surrogateFiles.map(readSurrogate))).map((read) => ({
    ...read,
    minFrequency,
    formulation,
    device,
    kkt,
  }));
  const read = (performance.now() - started) / 1000;

  const postOutageLimits = flags.postOutageLimits === "on";
  const rules = { lineLimits, switchedShunts };
  const options = { ...rules, contingencies, postOutageLimits, response, slackPrice, bestEffort, surrogate };
  const noted = new Set<string>();
  const note = (notes: readonly string[]): void => {
    const fresh = [...new Set(notes)].filter((warning) => !noted.has(warning));
    for (const warning of fresh) noted.add(warning);
    warn(fresh);
  };
  note(warnings);
  if (flags.verify || flags.refine || surrogate.length > 0) note(describeUnstatedFrequency(grid));
  if (flags.minFrequency === undefined && (flags.verify || flags.refine) && givenCase !== undefined)
    note([
      `the floor is taken as ${minFrequency} Hz, 99% of the nominal frequency; --min-frequency gives another`,
    ]);
  if (flags.minFrequency !== undefined && !flags.verify && !flags.refine && surrogate.length === 0)
    note(["--min-frequency does not constrain the dispatch without --refine or --surrogate"]);
  const problem = { caseFile, grid, options, flags, minFrequency, note };
  const answered = await blameCase(caseFile, () => solveProblem(problem));
  const { study, outcome, simulated, refinement, withoutFloor } = answered;
  if (isSolved(outcome)) note(describeOutsideRange(outcome.predicted?.outsideRange ?? []));
  if (flags.writeCase !== undefined || flags.writeDispatch !== undefined) {
    const { writeOptimum } = await import("../../output/write-optimum.ts");
    // Refining can end with a whole dispatch that is not the answer.
    const solvedGrid =
      isSolved(outcome) || outcome.checked !== undefined || simulated ? study.solvedGrid : undefined;
    note(await writeOptimum(caseFile, solvedGrid && { ...outcome, grid: solvedGrid }, flags));
    note(describeWritten(answered, flags));
  }

  const seconds = { read: read + study.seconds.load, ...outcome.seconds };
  const report = {
    ...outcome,
    loadScale: flags.loadScale,
    costOfStability: outcome.predicted || refinement ? costOfStability(outcome, withoutFloor) : undefined,
    seconds,
    simulated,
    refinement,
    hints: simulated ? [] : hintsFor(outcome, flags),
    warnings: [...noted],
  };
  const networks = study.floor?.networks ?? [];
  const setting = {
    caseName: basename(caseFile),
    grid,
    contingencies: study.scopf.listed,
    rules,
    isScreened: study.scopf.isScreened,
    response,
    postOutageLimits,
    surrogate: networks[0] && {
      name: networks.map(({ file }) => (file === undefined ? "refined" : basename(file))).join(", "),
      parameterCount: networks.reduce((total, { network }) => total + network.parameterCount, 0),
      formulation,
    },
  };
  // The page may simulate a dispatch that was not verified, and what it finds must not stay in the file.
  let checked = simulated;
  try {
    if (flags.report !== undefined) {
      const { writeHtmlReport } = await import("./write-html-report.ts");
      const settings = Object.fromEntries(settingRows(setting, report));
      const findings = { ...answered, name: setting.caseName, settings, warnings: report.warnings };
      checked = (await writeHtmlReport(flags.report, problem, findings)).simulated;
      if (!simulated) note(describeFailure(checked, flags.report));
    }
  } finally {
    report.warnings = [...noted];
    print(
      flags.json
        ? JSON.stringify(report, undefined, 2)
        : describeScopf(setting, { ...report, simulated: checked }),
    );
    await writeOut(flags, report);
  }
  return isSolved(outcome) && simulated?.holds !== false ? EXIT_STATUS.done : EXIT_STATUS.unsolved;
}

function checkFlags(
  { writeNl, formulation, refine, saveSurrogate }: ScopfFlags,
  hasSurrogate: boolean,
): void {
  if (
    writeNl !== undefined &&
    (hasSurrogate || refine) &&
    (formulation === "gray-box" || formulation === "auto")
  ) {
    throw new InputError({
      place: "--write-nl",
      reason: `an .nl file cannot hold a gray-box network${formulation === "auto" ? ", which auto may choose" : ""}; use --formulation full-space or reduced-space`,
    });
  }
  if (saveSurrogate !== undefined && !refine)
    throw new InputError({ place: "--save-surrogate", reason: "there is no new network without --refine" });
}

/** What a reader of the written files could not tell from them. */
function describeWritten(
  { outcome, simulated }: SolvedCase,
  { writeCase, writeDispatch }: ScopfFlags,
): string[] {
  const files = [writeCase, writeDispatch].filter((file) => file !== undefined);
  const warnings =
    simulated?.holds === false ? files.map((file) => `the dispatch in ${file} fails in simulation`) : [];
  const mw = shedBeforehand(outcome.shed);
  if (writeDispatch !== undefined && mw > 0)
    warnings.push(
      `${writeDispatch} leaves out the ${fixed(mw, 2)} MW of load that are shed; --out and --write-case keep them`,
    );
  return warnings;
}

/** What might give a dispatch where there is none. */
function hintsFor(outcome: Outcome, { bestEffort, response, slackPrice }: ScopfFlags): string[] {
  const isCutShort = outcome.status === "interrupted" || outcome.status === "time-limit";
  if (isSolved(outcome) || isCutShort || bestEffort) return [];
  if (outcome.predicted?.isOutOfReach) {
    // Rounded down, as the limit itself leaves the solver no interior.
    const reachable = Math.floor(1000 * outcome.predicted.lowestFrequency - 0.1) / 1000;
    return [`--min-frequency ${reachable} is within reach`];
  }
  const hasOutages = outcome.coverage.covered > 0;
  return [
    "--best-effort gives a dispatch wherever the grid's limits are the cause, and lists what breaks",
    hasOutages && response === "proportional" && "--response saturating lets units stop at their limits",
    hasOutages && slackPrice === undefined && "--slack-price 1000 lets limits break after an outage only",
  ].filter((hint) => hint !== false);
}

function chooseFiles(
  caseFile: string | undefined,
  { surrogate }: ScopfFlags,
): { caseFile: string; surrogateFiles: readonly string[] } {
  if (caseFile !== undefined) return { caseFile, surrogateFiles: surrogate ?? [] };
  return { caseFile: island.raw, surrogateFiles: surrogate ?? [island.onnx] };
}
