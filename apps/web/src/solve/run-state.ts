import type { ScopfProgress } from "@nadir/power";
import type { OutageView, StudyReport } from "@nadir/report";
import type { Message, Problem, Step } from "./messages.ts";

/** One solve of the study, as far as it has come. */
export interface Run {
  readonly status: "idle" | "running" | "cancelled" | "failed" | "finished";
  readonly stage?: string;
  /** Of the simulations under way. */
  readonly progress?: { readonly done: number; readonly total: number } | undefined;
  readonly rounds?: ScopfProgress | undefined;
  /** The iterations of the latest solve. */
  readonly steps: readonly Step[];
  readonly problem?: Problem;
  readonly report?: StudyReport;
  /** The flows after the outage that was last asked for. */
  readonly view?: OutageView;
}

export type RunEvent = Message | { readonly type: "started" | "cancelled" | "cleared" };

export const IDLE: Run = { status: "idle", steps: [] };

export function advance(run: Run, event: RunEvent): Run {
  switch (event.type) {
    case "cleared":
      return IDLE;
    case "started":
      return { status: "running", stage: "Reading the files", steps: [] };
    case "cancelled":
      return run.status === "running" ? { ...run, status: "cancelled" } : run;
    case "stage":
      return { ...run, stage: event.stage, progress: undefined, rounds: undefined };
    case "rounds":
      return { ...run, rounds: event.rounds };
    case "outage":
      return run.report ? { ...run, view: event.view } : run;
    case "progress":
      return { ...run, progress: event.progress };
    case "step":
      // Each solve counts from the start, and so replaces the one before.
      return {
        ...run,
        steps: [...run.steps.filter(({ iteration }) => iteration < event.step.iteration), event.step],
      };
    case "failed":
      return { status: "failed", problem: event.problem, steps: [] };
    case "finished":
      return { ...run, status: "finished", report: event.report };
  }
}
