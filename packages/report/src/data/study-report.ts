import type { AfterOutage, AfterOutages, BusResult, Contingency, FormName, Range } from "@nadir/power";
import type { Outcome, Refinement, Verification } from "@nadir/stability";

/** One outage in simulation, at the bus whose frequency falls lowest. A failed run has none. */
export interface FrequencyTrace {
  readonly bus: number;
  /** In Hz, and seconds after the outage. */
  readonly lowestFrequency: number;
  readonly lowestAt: number;
  readonly time: readonly number[];
  readonly frequency: readonly number[];
}

/** One outage's power flow, with the parts that it loses. */
export interface OutageView extends AfterOutage {
  readonly lost: Contingency;
}

/** What a figure shows: one outage, or with "any", each branch and bus at its worst over all of them. */
export type OutageChoice = OutageView | "any";

/** A study's outcome, with all else that its figures show. Plain data, ready for JSON or a worker's message. */
export interface StudyReport extends Outcome {
  readonly name: string;
  readonly settings: Readonly<Record<string, string>>;
  readonly warnings: readonly string[];
  readonly minFrequency: number;
  readonly buses: readonly (BusResult & {
    readonly name: string;
    readonly baseKv: number;
    readonly voltageLimits?: Range | undefined;
    readonly emergencyVoltageLimits?: Range | undefined;
  })[];
  /** Of a plain optimal power flow. */
  readonly form?: FormName | undefined;
  /** If the study is solved, and has outages. */
  readonly afterOutages?: AfterOutages | undefined;
  /** The worst of those outages, in full. */
  readonly outageViews?: readonly OutageView[] | undefined;
  /** The outage that is marked and plotted: the worst in simulation, or else in the prediction. */
  readonly outage?: Contingency | undefined;
  readonly simulated?: Verification | undefined;
  readonly refinement?: Refinement | undefined;
  readonly trace?: FrequencyTrace | undefined;
  /** The same case with no frequency floor, if the study has one and a dispatch. */
  readonly withoutFloor?:
    | (Pick<Outcome, "status" | "objective" | "dispatch"> & { readonly trace?: FrequencyTrace | undefined })
    | undefined;
  /** In $/h, and in percent of the cost with no floor. Only if both are solved. */
  readonly stabilityCost?: { readonly perHour: number; readonly percent?: number | undefined } | undefined;
}
