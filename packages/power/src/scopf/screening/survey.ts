import type { Contingency } from "../../grid/grid.ts";
import type { Solved } from "../../opf/results/solved.ts";
import type { GrowingScopf } from "../model/growing-scopf.ts";
import { COLLAPSE, collapses, type Outcome, type Task } from "./examiner.ts";
import { type Extremes, noExtremes } from "./extremes.ts";

/** All that is known of the outages at one solution, so that no power flow is run twice. */
export interface Survey {
  readonly known: Map<Contingency, { readonly task: Task; readonly outcome: Outcome }>;
  /** Over those of them that need no shedding. */
  readonly extremes: Extremes;
}

const surveys = new WeakMap<Solved, Survey>();

export function surveyAt({ settings }: GrowingScopf, result: Solved): Survey {
  const { buses, branches } = settings.base.topology;
  const survey = surveys.get(result) ?? {
    known: new Map(),
    extremes: noExtremes(buses.length, branches.length),
  };
  surveys.set(result, survey);
  return survey;
}

/** A task's outcome, if that is known. Only that of an outage that collapses depends on the plan. */
export function recall({ known }: Survey, contingency: Contingency, { planned }: Task): Outcome | undefined {
  const entry = known.get(contingency);
  if (!entry || !collapses(entry.outcome)) return entry?.outcome;
  const before = entry.task.planned;
  if (!planned) return COLLAPSE;
  const isSame = before?.size === planned.size && [...planned].every(([bus, mw]) => before.get(bus) === mw);
  return isSame ? entry.outcome : undefined;
}
