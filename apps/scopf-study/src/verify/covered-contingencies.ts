import { InputError } from "@nadir/files";
import type { Contingency } from "@nadir/power";
import type { Study } from "../build-study.ts";

/** What a frequency floor is for unless its surrogate says otherwise: the losses of units, or failing those, all outages. */
export function usuallyCovered(listed: readonly Contingency[]): readonly Contingency[] {
  const unitLosses = listed.filter(({ generators }) => generators.length > 0);
  return unitLosses.length > 0 ? unitLosses : listed;
}

/** The contingencies after which a study's frequency floor is to hold, in the order of its list. */
export function coveredContingencies({ scopf: { listed }, floor }: Study): Contingency[] {
  const names = new Set(floor ? floor.rows.map(({ contingency }) => contingency) : [undefined]);
  if (names.has(undefined)) for (const { name } of usuallyCovered(listed)) names.add(name);
  const covered = listed.filter(({ name }) => names.has(name));
  if (covered.length === 0) throw new InputError({ reason: "the case has no contingency to simulate" });
  return covered;
}
