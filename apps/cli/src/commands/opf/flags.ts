import type { FormName } from "@nadir/power";
import type { DispatchFlags } from "../../options/dispatch-flags.ts";
import type { OutFlag } from "../../options/out-flag.ts";
import type { ReportFlag } from "../../options/report-flag.ts";
import type { SolverFlags } from "../../options/solver-flags.ts";

export interface OpfFlags extends SolverFlags, DispatchFlags, OutFlag, ReportFlag {
  readonly form: FormName;
}

export const FORM_TITLES: Record<FormName, string> = {
  acp: "AC in polar form",
  acr: "AC in rectangular form",
  dc: "DC approximation",
  soc: "second-order cone relaxation",
};
