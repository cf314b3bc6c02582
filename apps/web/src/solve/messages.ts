import type { ScopfProgress } from "@nadir/power";
import type { OutageView, StudyReport } from "@nadir/report";
import type { InputFile, Role } from "../files/file-roles.ts";
import type { NumberField, Settings } from "./settings.ts";

export interface Job {
  readonly files: readonly InputFile[];
  readonly settings: Settings;
}

/** What the page asks of the worker: to solve, or for the flows after an outage of the study that it solved last. */
export type Request =
  { readonly type: "solve"; readonly job: Job } | { readonly type: "outage"; readonly name: string };

export interface Step {
  readonly iteration: number;
  readonly objective: number;
  readonly primalInfeasibility: number;
  readonly dualInfeasibility: number;
  readonly barrier: number;
}

export interface Problem {
  /** Where it is shown; without one, beside the Solve button. */
  readonly control?: Role | NumberField | undefined;
  readonly message: string;
}

export type Message =
  | { readonly type: "stage"; readonly stage: string }
  | { readonly type: "progress"; readonly progress: { readonly done: number; readonly total: number } }
  | { readonly type: "rounds"; readonly rounds: ScopfProgress }
  | { readonly type: "outage"; readonly view: OutageView }
  | { readonly type: "step"; readonly step: Step }
  | { readonly type: "failed"; readonly problem: Problem }
  | { readonly type: "finished"; readonly report: StudyReport };
