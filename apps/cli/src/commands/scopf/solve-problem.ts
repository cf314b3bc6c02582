import { existsSync } from "node:fs";
import { InputError } from "@nadir/files";
import type { Grid } from "@nadir/power";
import {
  type RunMany,
  type SolvedCase,
  type Study,
  type StudyOptions,
  type Surrogate,
  solveCase,
} from "@nadir/stability";
import { log } from "../../print/streams.ts";
import { runSolver } from "../../solver/run-solver.ts";
import { describeProgress } from "./describe-progress.ts";
import { describeRound } from "./describe-verification.ts";
import type { ScopfFlags } from "./flags.ts";

export interface Problem {
  readonly caseFile: string;
  readonly grid: Grid;
  readonly options: StudyOptions & { readonly surrogate: readonly (Surrogate & { readonly file: string })[] };
  readonly flags: ScopfFlags;
  readonly minFrequency: number;
  /** Prints warnings, each only once, and keeps them for the report. */
  note(warnings: readonly string[]): void;
}

/** Solves as the flags ask, and writes the files of `--write-nl` and `--save-surrogate`. */
export async function solveProblem(problem: Problem): Promise<SolvedCase> {
  const { caseFile, grid, flags, note } = problem;
  if (!flags.verify && !flags.refine) return solveAndWrite(problem);
  // Imported here, so that a plain solve does not wait for the worker pool to load.
  const { pooledRunner } = await import("@nadir/stability/node");
  const { readDynamics } = await import("../../simulation/read-dynamics.ts");
  const { records, options, warnings } = await readDynamics(caseFile, flags);
  note(warnings);
  const { run, close } = pooledRunner(grid, records, options);
  try {
    const solved = await solveAndWrite(problem, run);
    note(solved.simulated?.runs.flatMap(({ warnings }) => warnings) ?? []);
    return solved;
  } finally {
    await close();
  }
}

async function solveAndWrite(
  { grid, options, flags, minFrequency, note }: Problem,
  run?: RunMany,
): Promise<SolvedCase> {
  const { formulation, device, kkt, method, refine, saveSurrogate } = flags;
  if (saveSurrogate !== undefined) checkNoNames(saveSurrogate);
  let rounds = 0;
  const solved = await runSolver(flags, (solve, { stopCatching, showStatus }) =>
    solveCase(grid, {
      ...options,
      minFrequency,
      formulation,
      device,
      kkt,
      // A simulation may hold this thread, and a caught Ctrl-C would wait for its end. Only refining is worth that wait.
      run:
        run &&
        ((jobs, runOptions) => {
          if (!refine) stopCatching();
          return run(jobs, runOptions);
        }),
      refine,
      solve: {
        ...solve,
        method,
        // The line of the rounds takes the place of the solver's own.
        onIteration: flags.verbose ? solve.onIteration : undefined,
        onProgress: showStatus && ((progress) => showStatus(() => describeProgress(progress))),
      },
      onProgress: showStatus && (({ done, total }) => showStatus(() => `${done} of ${total} runs simulated`)),
      probeAll: saveSurrogate !== undefined,
      onRound: (round) => log(describeRound(round, ++rounds)),
      async onBuilt(study) {
        note(study.scopf.warnings);
        if (!study.scopf.isScreened) await writeModel(study, flags);
      },
    }),
  );
  const { study, network, simulated } = solved;
  if (refine) note(study.scopf.warnings);
  // Refining and screening settle on their model only as they solve.
  if (refine || study.scopf.isScreened) await writeModel(study, flags);
  if (saveSurrogate === undefined) return solved;
  if (network && simulated?.holds) {
    const { writeOnnx } = await import("@nadir/onnx/node");
    await writeOnnx(saveSurrogate, network);
  } else note([`${saveSurrogate} is not written, as no refined network gave a dispatch that holds`]);
  return solved;
}

async function writeModel({ scopf }: Study, { writeNl }: ScopfFlags): Promise<void> {
  if (writeNl === undefined) return;
  const { writeNlFiles } = await import("../../output/write-nl-files.ts");
  await writeNlFiles(writeNl, scopf.model);
}

function checkNoNames(file: string): void {
  if (existsSync(`${file}.names.json`))
    throw new InputError({
      file,
      reason: "cannot write: the .names.json file beside it would misname the new network's inputs",
    });
}
