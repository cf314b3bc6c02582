import type { Structure } from "../model/structure.ts";
import { evaluateAt } from "../solve/evaluate-at.ts";
import type { Relaxation } from "./relaxation.ts";
import type { Tightening } from "./solve-by-tightening.ts";

/** Writes the looseness into one solve's `parameters` and into the copy that its functions read. */
export function tightenTogether(
  relaxations: readonly Relaxation[],
  {
    structure,
    parameters,
    compiled,
  }: { structure: Structure; parameters: Float64Array; compiled: Float64Array },
): Tightening {
  return {
    rows: relaxations.flatMap((relaxation) => relaxation.rows()),
    setLooseness(value) {
      for (const { looseness } of relaxations) parameters[looseness.index] = value;
      compiled.set(parameters);
    },
    async errorAt(x) {
      let worst = 0;
      for (const relaxation of relaxations) {
        const values = await evaluateAt(relaxation.watched, { structure, x, parameters }, "relax");
        worst = Math.max(worst, relaxation.error(values));
      }
      return worst;
    },
  };
}
