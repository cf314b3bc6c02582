import { InputError } from "@nadir/files";
import type { OutageSummary } from "@nadir/power";
import type { Study } from "@nadir/stability";
import { fixedOrDash } from "../html/words.ts";
import type { OutageView, StudyReport } from "./study-report.ts";

/** Puts shed load beside broken limits, which are in per unit. */
const MW_PER_UNIT = 100;

/** The power flow of one outage, from the dispatch at which the study's solve ended. */
export function viewOutage({ scopf, result }: Study, name: string): OutageView {
  const lost = scopf.listed.find((listed) => listed.name === name);
  if (!result) throw new InputError({ place: "study", reason: "it has not been solved" });
  if (!lost)
    throw new InputError({ place: "name", reason: `no covered outage is named ${JSON.stringify(name)}` });
  return { ...scopf.afterOutage(result, name), lost };
}

/** Those with no steady state, then by how much they break and shed, then by their highest loading. */
export function worstOutagesFirst({
  afterOutages,
  violations,
}: Pick<StudyReport, "afterOutages" | "violations">): (OutageSummary & { readonly broken: number })[] {
  const breaks = new Map<string, { broken: number; excess: number }>();
  for (const { contingency, excess } of violations) {
    const sum = breaks.get(contingency) ?? { broken: 0, excess: 0 };
    breaks.set(contingency, { broken: sum.broken + 1, excess: sum.excess + excess });
  }
  const harm = ({ contingency, shedMw }: OutageSummary): number =>
    (breaks.get(contingency)?.excess ?? 0) + shedMw / MW_PER_UNIT;
  return (afterOutages?.outages ?? [])
    .map((outage) => ({ ...outage, broken: breaks.get(outage.contingency)?.broken ?? 0 }))
    .sort(
      (one, other) =>
        Number(one.hasSteadyState) - Number(other.hasSteadyState) ||
        harm(other) - harm(one) ||
        other.loading - one.loading,
    );
}

/** A report's outages for a menu, worst first. The label is plain text, and adds what the outage does to its name. */
export function listOutages(report: StudyReport): { name: string; label: string }[] {
  return worstOutagesFirst(report).map(({ contingency: name, hasSteadyState, loading, broken, shedMw }) => {
    const effects = [
      !hasSteadyState && "no steady state",
      loading > 0 && `loading ${fixedOrDash(100 * loading, 0)}%`,
      broken > 0 && `breaks ${broken} ${broken === 1 ? "limit" : "limits"}`,
      shedMw > 0 && `sheds ${fixedOrDash(shedMw, 1)} MW`,
    ].filter(Boolean);
    return { name, label: effects.length > 0 ? `${name}: ${effects.join(", ")}` : name };
  });
}
